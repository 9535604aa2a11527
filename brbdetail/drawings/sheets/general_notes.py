"""The cover's notes: how to read the set, and what the shop and the erector must meet."""

import math

from brbdetail.calc.terms import STRESS
from brbdetail.designer.model.results import Results
from brbdetail.drawings.model.style import Style
from brbdetail.drawings.sheets.members import marks_to_split
from brbdetail.formulas.aisc.clauses import DEMAND_CRITICAL, PROTECTED_ZONE
from brbdetail.parts.model import Fabrication
from brbdetail.project.text.units import KSI
from brbdetail.wording import listed


def _at_least(stress: float, style: Style) -> str:
    """Rounded up to a whole MPa, or to half a ksi."""
    step = KSI / 2 if style.units == "us" else 1.0
    return style.quantity(step * math.ceil(stress / step - 1e-3), STRESS)


def general_notes(results: Results, fabrication: Fabrication, style: Style) -> list[str]:
    settings = results.settings
    unit = "feet and inches, and weld sizes and lengths in inches" if style.units == "us" else "millimetres"
    found = [
        f"Dimensions are in {unit}. Do not scale.",
        "These drawings cover the buckling-restrained braces and the steel that joins them to the frame. "
        "Beams, columns and slabs are shown as modelled, and are by others but for the cuts and holes shown.",
        "Weld to AWS D1.1 and D1.8, with filler metal of a tensile strength of at least "
        f"{_at_least(settings.electrode, style)}. Symbols are to AWS A2.4; a flag marks a field weld. "
        "The number in a symbol's tail is its row in that drawing's weld list.",
        f"DC marks a demand-critical weld ({DEMAND_CRITICAL}). CJP is a complete-joint-penetration groove "
        "weld: where neither its symbol nor its drawing gives another way, backgouge the root and weld it "
        "from the second side. The plate drawings give the bevels.",
        f"Cores, lugs, gussets and their stiffeners are protected zones ({PROTECTED_ZONE}). Put no weld, "
        "tack, hole, fastener or attachment there but those shown.",
        "Cut each core plate from one piece, lengthwise with the rolling direction, and grind its edges and "
        "radii free of notches. Stamp marks with low-stress dies, and never on a core's yielding length.",
        "WP is a work point. NS and FS are the near and the far side, as the elevation sees them.",
        "The erection sequence is on the drawing of each brace and joint, and on the anchor-rod plan.",
        "A brace, connection or part that changes gets a new mark, and no mark is used twice. Destroy "
        "drawings and cutting files whose marks are no longer in the index or the bill of materials.",
    ]
    if any(not joint.design.by_others for joint in results.joints):
        found.append(
            "A joint is drawn with its beam to the right of its column, and is of that hand in every place. "
            "What is in thin lines has its own drawing. Cut back or cope any other beam that frames into "
            "that column, to clear the joint's plates."
        )
    if split := marks_to_split(results):
        found.append(
            "The model gives each of these marks to members that get different cuts or parts: "
            f"{listed(split, 30)}. Mark them apart, by their places in the MEMBERS tables, before they "
            "are made."
        )
    if any(part.role == "bolt" for part, _ in fabrication.quantities):
        found.append(
            "Each bolt has a nut and a hardened washer to suit its grade. "
            "Pretension every bolt, unless its drawing says snug-tight. Faying surfaces must give a slip "
            f"coefficient of at least {settings.bolts.slip_coefficient:.2f}."
        )
    return [*found, *settings.drawings.notes]


def specification(results: Results, style: Style) -> list[str]:
    """Each subject's note, or the project's in its place."""
    own, ours = results.settings.drawings, _defaults(results, style)
    texts = ((name, ours[name] if (given := getattr(own, name)) is None else given) for name in ours)
    return [f"{name.upper()}: {text}" for name, text in texts if text.strip()]


def _defaults(results: Results, style: Style) -> dict[str, str]:
    us, settings = style.units == "us", results.settings

    def either(metric: str, customary: str) -> str:
        return customary if us else metric

    close, slack = either("1 mm", '1/32"'), either("2 mm", '1/16"')
    mild, cold = either("at +21°C", "at +70°F"), either("at -18°C", "at 0°F")
    tough, tougher = either("27 J", "20 ft-lb"), either("54 J", "40 ft-lb")
    return {
        "mortar": "Non-shrink cementitious mortar, of a compressive strength at 28 days of at least "
        f"{_at_least(settings.brace.mortar_strength, style)}. Test three specimens of each pour.",
        "debonding": "Butyl or silicone rubber sheet, as thick as the gap on the brace's drawing, without "
        "laps and sealed against mortar. The filler ahead of shoulders is closed-cell foam. Use the "
        "materials of the brace's qualification tests.",
        "coupons": "Test two tension coupons from each plate that cores are cut from. Both yield stresses "
        "must lie within the maker's schedule's range: a stronger core overloads its connections.",
        "toughness": f"Charpy V-notch: {tough} {mild} for core plates and any other plate "
        f"{either('50 mm', '2 in')} thick or more; {tough} {cold} for all weld metal, and {tougher} {mild} "
        "as well for demand-critical welds.",
        "tolerances": f"To AISC 303, and: the width of a core's yielding length ±{close}; other plates and "
        f"holes ±{slack}; a brace's length ±{slack}; a casing straight to 1/1000 of its length, with the "
        f"core central to {slack}; a gusset in the frame's plane to {slack}.",
        "inspection": "Inspect every weld by eye. Test every CJP weld "
        f"{either('8 mm', '5/16 in')} thick or more by ultrasound, and a quarter of them, and every "
        "demand-critical fillet, by magnetic particles. Inspect each core, its welds and its debonding "
        "before it goes into its casing. Witness the pretensioning of bolts.",
        "backing": "Backing is steel, and runs the whole length of its weld. Take off weld tabs and grind "
        "flush. At a beam's bottom flange and in a protected zone, take the backing off, backgouge and add "
        "a fillet; elsewhere it may stay, fillet-welded to the column.",
        "coating": "Clean to SSPC-SP 3 and give one shop coat of primer. Leave bare: faying surfaces, "
        f"{either('50 mm', '2 in')} either side of field welds, and steel that is cast in. Never "
        "hot-dip galvanise a core or a filled brace.",
        "lifting": "Lift a brace by two slings round its casing, a fifth of the casing's length from each "
        "end, and never by its core. Weld no lifting lug in a protected zone. Its drawing gives its mass.",
    }
