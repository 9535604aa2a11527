"""Characters outside ASCII in STEP text (ISO 10303-21)."""


def escape(characters: str) -> str:
    r"""\X2\ wherever it will do, since not every reader knows \X4\."""
    if max(characters) <= "\uffff":
        return f"\\X2\\{characters.encode('utf-16-be', 'replace').hex().upper()}\\X0\\"
    return f"\\X4\\{characters.encode('utf-32-be', 'replace').hex().upper()}\\X0\\"
