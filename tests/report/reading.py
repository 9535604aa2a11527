"""Reads printed mathematics back as a person with a calculator would. It shares no code with the report."""

import json
import math
import re
from dataclasses import dataclass
from functools import cache, cached_property
from html import unescape
from xml.etree import ElementTree

_FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "tanh", "sqrt")},
    "arctan": math.atan,
    "ln": math.log,
    "min": min,
    "max": max,
    "abs": abs,
    "pi": math.pi,
}
_SIGNS = {"−": "-", "×": "*", "π": "pi", "°": "*pi/180", "[": "(", "]": ")", "\N{INVISIBLE TIMES}": "*"}


@dataclass
class PrintedLine:
    """Each stage is Python text, starting with its relation."""

    stages: list[str]
    units: list[str]

    @cached_property
    def substitution(self):
        """The stage that has only numbers and is not itself a result, if there is one."""
        return next((s[1:] for s in self.stages[1:-1] if not _is_number(s[1:])), None)

    @cached_property
    def results(self):
        """(relation, value, unit)"""
        stages = [re.sub(r"^[^=]+", "", self.stages[0]), *self.stages[1:]]
        pairs = zip(stages, self.units, strict=True)
        return [(s[0], calculate(s[1:]), unit) for s, unit in pairs if _is_number(s[1:])]


def _is_number(text):
    return re.fullmatch(r"-?[\d.]+(\*\(10\)\*\*\(-?\d+\))?(\*pi/180)?", text)


@cache
def calculate(text):
    return eval(text, {"__builtins__": {}}, _FUNCTIONS)


def python_of(element):
    parts = [python_of(child) for child in element]
    match element.tag:
        case "mfrac":
            return f"(({parts[0]})/({parts[1]}))"
        case "msqrt":
            return f"sqrt({''.join(parts)})"
        case "msup":
            return f"{parts[0] if parts[0] == ')' else f'({parts[0]})'}**({parts[1]})"
        case "msub" | "msubsup":
            return "_".join(parts)
        case "mrow" if parts[0] == "|":
            return f"abs({''.join(parts[1:-1])})"
        case "mi" | "mn" | "mo" | "mtext":
            return (
                ""
                if element.get("class") == "unit"
                else _SIGNS.get(element.text, element.text).replace("−", "-")
            )
    return "".join(parts)


@cache
def read_line(markup):
    stages = list(ElementTree.fromstring(f"<p>{markup}</p>"))
    units = [stage.findtext(".//mtext[@class='unit']", "") for stage in stages]
    return PrintedLine([python_of(stage) for stage in stages], units)


def equations(html):
    """The markup of every line, whether it is written out or left for the browser to fill in."""
    templates = json.loads(re.search(r'id="shared"><script.*?>(.*?)</script>', html)[1])["formulas"]
    for deferred, markup in re.findall(r'</i><p(?: data-f="([^"]*)")?>(.*?)</p><small>', html):
        if deferred:
            index, *numbers = deferred.split(" ")
            markup = "".join(a + b for a, b in zip(templates[int(index)], [*numbers, ""], strict=True))
        yield markup


def misprints(markups):
    """The lines whose numbers do not give their result, and how many had numbers to try."""
    wrong, tried = [], 0
    for line in map(read_line, markups):
        if line.substitution is None:
            continue
        tried += 1
        found, (relation, printed, _) = calculate(line.substitution), line.results[0]
        allowed = 1.5e-4 * abs(printed)  # the stated 0.01%, and rounding of the result to five figures
        if line.stages[0].startswith("Ratio="):
            allowed += 1e-3 if printed == 1.001 else 5e-4
        if relation == "≈":
            terms = re.findall(r"[\d.]+(?:\*\(10\)\*\*\(\d+\))?", line.substitution)
            allowed = 1e-3 * math.prod(sorted(max(1, calculate(term)) for term in terms)[-2:])
        if not abs(found - printed) <= allowed:
            wrong.append((line.stages, found))
    return wrong, tried


def visible_text(html):
    return unescape(re.sub(r"<[^>]+>", " ", re.sub(r"<(style|script)\b.*?</\1>", "", html, flags=re.S)))
