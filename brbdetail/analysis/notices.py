"""What the frame analysis tells the user: holds, warnings, and the conditions that it relies on."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from brbdetail.analysis.cores import missing_shear
from brbdetail.analysis.layout import Layout
from brbdetail.analysis.names import PlaceNames
from brbdetail.analysis.results import BeamResult, DriftEstimate, FrameAnalysis, MemberResult
from brbdetail.calc.check import NO_CAPACITY, Check
from brbdetail.calc.hold import Hold
from brbdetail.calc.terms import LENGTH
from brbdetail.frame.model import Building
from brbdetail.project.settings import Settings
from brbdetail.project.text.units import INCH, show

_MOST_LISTED = 4


def _listed(labels: Sequence[str], joint: str = "; ") -> str:
    more = len(labels) - _MOST_LISTED
    return joint.join(labels[:_MOST_LISTED]) + (f"{joint}and {more} more" if more > 0 else "")


def _distinct(groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(itertools.chain.from_iterable(groups)))


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def _fault(check: Check) -> str:
    return check.title.lower() + ("" if check.ratio == NO_CAPACITY else f", ratio {check.ratio:.2f}")


def _spacing(length: float, units: str) -> str:
    """Rounded up to what a tape reads, so that braces at equal parts of the span meet it."""
    unit = INCH if units == "us" else 10.0
    return show(math.ceil(length / unit - 1e-6) * unit, LENGTH, units)


def holds(analysis: FrameAnalysis, layout: Layout, settings: Settings) -> Iterator[Hold]:
    """One for each column line, each bay's beams, each apex, and each drift."""
    for kind, members in (("column", analysis.columns), ("beam", analysis.beams)):
        lines: dict[str, list[MemberResult]] = defaultdict(list)
        for result in members:
            if not result.passes:
                lines[result.line].append(result)
        yield from (_member_hold(kind, line, failing, settings) for line, failing in lines.items())
    for apex in analysis.apexes:
        if not apex.passes:
            holder = f"cross beam, {apex.member.section.name}," if apex.member else "slab"
            yield Hold(
                apex.label.replace(" of ", " ", 1).replace(", over", " over", 1),
                (*apex.braces, *([apex.member.guid] if apex.member else [])),
                f"The {holder} cannot hold the {apex.label} ({_fault(apex.worst)}).",
                _sentence(apex.worst.cure),
            )
    yield from _drift_holds(analysis, layout, settings)
    scopes: dict[str, list[DriftEstimate]] = defaultdict(list)
    for estimate in analysis.estimates:
        if estimate.drift > estimate.capacity:
            scopes[estimate.scope].append(estimate)
    yield from (_estimate_hold(estimates, analysis) for estimates in scopes.values())


def _member_hold(kind: str, line: str, failing: list[MemberResult], settings: Settings) -> Hold:
    failing = sorted(failing, key=lambda result: -round(result.worst.ratio, 6))
    at, first = "over" if kind == "beam" else "in", failing[0]
    reason = f"{kind} {line} fails {at} {first.storey} ({first.member.section.name}: {_fault(first.worst)})"
    if others := [result.storey for result in failing[1:]]:
        reason += f", and {at} {_listed(others, ', ')}"
    if not any(result.gravity for result in failing):
        reason += ", even without gravity load"
    storeys: dict[str, list[str]] = defaultdict(list)
    for result in failing:
        storeys[result.lightest or "a section stronger than any W shape"].append(result.storey)
    sections = [f"{name} {at} {_listed(names, ', ')}" for name, names in storeys.items()]
    cure = f"Use {_listed(sections)}."
    beams = [result for result in failing if isinstance(result, BeamResult)]
    if beams and all(beam.needed_spacing for beam in beams):
        spacing = _spacing(min(beam.needed_spacing or 0.0 for beam in beams), settings.units)
        cure += f" Or brace it sideways every {spacing} or less, and set loads.beam_brace_spacing."
    elif assumed := [beam.unbraced for beam in beams if beam.bracing == "needed"]:
        cure += f" That is with lateral braces every {_spacing(min(assumed), settings.units)}."
    guids = _distinct([*(result.braces for result in failing), (result.member.guid for result in failing)])
    return Hold(f"{kind} {line}", guids, _sentence(reason), cure)


def _drift_holds(analysis: FrameAnalysis, layout: Layout, settings: Settings) -> Iterator[Hold]:
    limit = settings.loads.drift_limit
    over = f"over the limit of {limit:.2%} (loads.drift_limit)"
    held: set[str] = set()
    for shear in analysis.shears:
        if not shear.drift_check.passes:
            held.update(shear.braces)
            reason = f"Storey {shear.storey}, {shear.scope}, drifts {shear.drift:.2%}, {over}."
            yield Hold(
                f"drift {shear.storey} {shear.scope}", shear.braces, reason, _sentence(shear.drift_check.cure)
            )
    scheduled: dict[str, list[str]] = defaultdict(list)
    for brace in layout.braces:
        if analysis.braces[brace.guid].drift > limit * (1 + 1e-9) and brace.guid not in held:
            scheduled[brace.storey].append(brace.guid)
    for storey, guids in scheduled.items():
        drift = max(analysis.braces[guid].drift for guid in guids)
        yield Hold(
            f"drift {storey} scheduled",
            tuple(guids),
            f"The schedule gives storey {storey} a drift of {drift:.2%}, {over}.",
            "Stiffen the frame, or set loads.drift_limit to the drift that your code allows.",
        )


def _estimate_hold(estimates: list[DriftEstimate], analysis: FrameAnalysis) -> Hold:
    """A core at its design strength stretches as much whatever its area, so a larger one is no cure."""
    estimate, *others = sorted(estimates, key=lambda own: own.capacity - own.drift)
    also = f" The same is so of {_listed([other.storey for other in others], ', ')}." if others else ""
    shares = {
        "enlarge the columns in and below this storey, which give": estimate.of_columns,
        "enlarge this storey's beams, which give": estimate.of_beams,
        "use a core steel of lower yield stress, as the cores give": 1
        - estimate.of_columns
        - estimate.of_beams,
    }
    cure, share = max(shares.items(), key=lambda pair: pair[1])
    return Hold(
        f"estimated drift {estimate.scope}",
        tuple(g for own in estimates for g in own.braces if analysis.braces[g].drift_capacity < own.drift),
        f"No drift is given for storey {estimate.storey}, {estimate.scope}. Our estimate is "
        f"{estimate.drift:.2%}, and its cores can take only {estimate.capacity:.2%}.{also}",
        f"Give its drift from your analysis, in the schedule or by storey shears. If it is as large, {cure} "
        f"{share:.0%} of it.",
    )


def held_warnings(analysis: FrameAnalysis) -> Iterator[str]:
    """The warnings that a hold says again. One covers all the beams, or columns, of one section."""
    failing: dict[tuple[str, type], list[MemberResult]] = defaultdict(list)
    for result in (*analysis.columns, *analysis.beams):
        if not result.passes:
            failing[result.member.section.name, type(result)].append(result)
    for (section, _), found in failing.items():
        found.sort(key=lambda result: -round(result.worst.ratio, 6))
        places = [
            f"{result.label} ({_fault(result.worst)}"
            + (f"; lightest that passes: {result.lightest})" if result.lightest else "; no W shape passes)")
            for result in found
        ]
        hint = "" if all(result.gravity for result in found) else " Gravity load is not counted."
        yield f"MEMBER FAILS: {section} as {_listed(places)}.{hint}"
    for shear in analysis.shears:
        yield from _failures(f"{shear.storey}, {shear.scope}", [shear.drift_check])


def _failures(place: str, checks: Iterable[Check]) -> Iterator[str]:
    for check in checks:
        if not check.passes:
            yield f"{check.title} check fails in {place} (ratio {check.ratio:.2f}): {check.cure}."


def warnings(
    analysis: FrameAnalysis, building: Building, layout: Layout, settings: Settings
) -> Iterator[str]:
    members = (*analysis.columns, *analysis.beams)
    if unchecked := [result.label for result in members if not result.checks]:
        yield f"Not checked, as only I sections and tubes are: {_listed(unchecked)}."
    if 0 < len(bare := [result.label for result in members if not result.gravity]) < len(members):
        yield f"No gravity load is given for {_listed(bare)}. They carry the braces' forces alone."
    for shear in analysis.shears:
        yield from _failures(f"{shear.storey}, {shear.scope}", shear.checks)
    for storey in analysis.storeys:
        yield from _failures(f"{storey.storey}, direction {storey.direction}", storey.checks)
    levels = {brace.guid: layout.levels[brace.frame] for brace in layout.braces}
    for upper, lower in itertools.pairwise(analysis.shears):
        stacked = upper.scope == lower.scope and levels[upper.braces[0]] == levels[lower.braces[0]]
        if stacked and lower.shear < upper.shear:
            yield (
                f'The shear in storey "{lower.storey}", {lower.scope}, is less than in "{upper.storey}" '
                "above it. Check that each is the sum of the forces on all the floors above."
            )
    if settings.loads.shears:
        covered = {guid for result in analysis.shears for guid in result.braces}
        names = PlaceNames(building, settings)
        yield from (missing_shear(brace, names) for brace in layout.braces if brace.guid not in covered)
    yield from _left_out(analysis, building, layout)


def _left_out(analysis: FrameAnalysis, building: Building, layout: Layout) -> Iterator[str]:
    frames = {brace.frame for brace in layout.braces}
    left_out = [b.mark for b in building.braces if b.guid not in analysis.braces and b.frame in frames]
    left_out += [b.mark for b in building.skipped if not b.replaced and b.frame in frames]
    if left_out:
        yield f"Forces in beams, columns and bases leave out the skipped braces {_listed(left_out)}."
    hanging = [
        f"beam {span.label}, over {layout.storey_under(span)}"
        for span in layout.spans
        if None in span.seats and span.apexes
    ]
    if hanging:
        yield f"No column was found under an end of {_listed(hanging)}. What carries it is not checked."


def conditions(analysis: FrameAnalysis, settings: Settings) -> Iterator[str]:
    """What the user did not give, and what must therefore be true."""
    if estimates := analysis.estimates:
        worst = max(estimates, key=lambda estimate: estimate.drift - estimate.capacity)
        count = sum(len(estimate.braces) for estimate in estimates)
        which = "" if count == len(analysis.braces) else f" for {count} of the braces"
        yield (
            f"The design storey drift is assumed to be {settings.brace.design_drift:.2%}{which}, as no "
            "schedule or storey shear gives it. Your analysis must show no more than each core can take. "
            f"The worst is {worst.storey}, {worst.scope}: we estimate {worst.drift:.2%}, and its cores can "
            f"take {worst.capacity:.2%}."
        )
    needs: dict[str, list[str]] = defaultdict(list)
    for beam in sorted(analysis.beams, key=lambda beam: beam.unbraced):
        if beam.bracing == "needed" and beam.passes:
            needs[_spacing(beam.unbraced, settings.units)].append(f"{beam.line} over {beam.storey}")
    for spacing, beams in needs.items():
        yield (
            f"These beams must be braced sideways every {spacing} or less, as neither the model nor "
            f"loads.beam_brace_spacing shows their bracing: {_listed(beams)}."
        )
