"""What a `Section` does not carry of its own properties."""

from brbdetail.project.catalogue.section import Section, box_section


def weak_modulus(section: Section) -> float:
    """Plastic, of an I or a tube, about the axis that lies along its depth. An I's fillets are left out."""
    d, b, t_w, t_f = section.depth, section.width, section.web, section.flange
    if section.shape == "I":
        return t_f * b**2 / 2 + (d - 2 * t_f) * t_w**2 / 4
    if section.shape == "box" and d != b:
        return box_section("", b, d, t_w, section.radius).Zx
    return section.Zx
