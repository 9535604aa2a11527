"""Axial force along a floor's line of beams: what passes through each column, and what each beam carries."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from brbdetail.analysis.layout import NEAR, BeamSpan, Layout
from brbdetail.analysis.names import PlaceNames, most_specific
from brbdetail.calc.terms import FORCE, given
from brbdetail.errors import InputError
from brbdetail.frame.vectors import dot
from brbdetail.project.settings.loads import LoadSettings

Pulls = Sequence[tuple[float, float]]
"""Each brace's position along a span, and its pull along the frame's x axis."""


class AxialForces(NamedTuple):
    """In one span, as magnitudes. A pair is for its first end and its last."""

    greatest: float
    collectors: tuple[float, float]
    inside: tuple[float, float]
    """Just past any gussets at each end."""


class GivenCollectors:
    """The project file's collector forces."""

    def __init__(self, layout: Layout, names: PlaceNames, loads: LoadSettings) -> None:
        self._layout = layout
        self.one_sided = loads.unmodelled_collectors == "one side"
        self._table: dict[tuple[str | None, str | None], float] = {}
        numbers: dict[tuple[str | None, str | None], int] = {}
        for number, entry in enumerate(loads.collectors, 1):
            where = f"Project file, loads.collectors entry {number}"
            key = storey, frame = names.place(entry.storey, entry.frame, where)
            if entry.force is None:
                raise InputError(f'{where} gives no force. Add one, such as force = "400 kN".')
            if key in numbers:
                raise InputError(f"{where}: entry {numbers[key]} already gives that force. Keep one.")
            if storey and not names.has_beam_over(storey, frame):
                scope = f"frame {frame}" if frame else "the model"
                raise InputError(
                    f'{where}: {scope} has no braced bay\'s beam over storey "{entry.storey}". '
                    "Correct its storey or its frame."
                )
            self._table[key], numbers[key] = entry.force, number
        self._refuse_overlaps(numbers, names)

    def _refuse_overlaps(
        self, numbers: Mapping[tuple[str | None, str | None], int], names: PlaceNames
    ) -> None:
        """An entry for a whole storey and one for a whole frame are equally specific where they cross."""
        storeys = [storey for storey, frame in numbers if storey and not frame]
        for frame in (frame for storey, frame in numbers if frame and not storey):
            for storey in storeys:
                differ = self._table[storey, None] != self._table[None, frame]
                if differ and (storey, frame) not in numbers and names.has_beam_over(storey, frame):
                    raise InputError(
                        f"Project file, loads.collectors entries {numbers[storey, None]} and "
                        f"{numbers[None, frame]} give different forces to one beam of frame {frame}. "
                        "Add an entry that names both its storey and its frame."
                    )

    def at(self, span: BeamSpan) -> float | None:
        if span.on_ground or not self._table:
            return None
        return most_specific(self._table, self._layout.storey_under(span), span.frame.name)


def floors_of(spans: Sequence[BeamSpan]) -> Iterator[list[BeamSpan]]:
    """The spans of one frame at one floor, in order along it."""
    frames: dict[str, list[list[BeamSpan]]] = defaultdict(list)
    for span in sorted(spans, key=lambda span: span.height):
        floors = frames[span.frame.name]
        if span.on_ground or not floors or span.height - floors[-1][0].height > 2 * NEAR:
            floors.append([])
        floors[-1].append(span)
    for floors in frames.values():
        yield from (sorted(floor, key=lambda span: span.start) for floor in floors)


def _modelled_lines(span: BeamSpan) -> Iterator[tuple[float, float]]:
    """Where each line of beams at its floor starts and ends, along its frame."""
    origin = dot(span.frame.origin, span.frame.x_axis)
    for height, start, end in span.frame.floor_lines:
        if abs(height - span.height) <= 2 * NEAR:
            yield origin + start, origin + end


def _extent(floor: Sequence[BeamSpan], lines: Sequence[tuple[float, float]]) -> tuple[float, float]:
    first, last = floor[0].start, floor[-1].start + floor[-1].length
    for start, end in lines:
        first = start if start < first - 2 * NEAR else first
        last = end if end > last + 2 * NEAR else last
    return first, last


def _shows_collectors(floor: Sequence[BeamSpan], lines: Sequence[tuple[float, float]]) -> bool:
    """Whether the model has a beam in these lines that belongs to no braced bay."""
    for low, high in lines:
        braced = sum(max(min(s.start + s.length, high) - max(s.start, low), 0.0) for s in floor)
        if high - low - braced > 4 * NEAR:
            return True
    return False


class FloorLine:
    """The braced spans of one frame at one floor, in the line of beams that gathers the floor's load."""

    def __init__(self, floor: Sequence[BeamSpan], stated: GivenCollectors) -> None:
        self._spans = [(span, stated.at(span)) for span in floor]
        lines = [] if floor[0].on_ground else list(_modelled_lines(floor[0]))
        self._first, self._last = _extent(floor, lines)
        self._one_sided = stated.one_sided and not (floor[0].on_ground or _shows_collectors(floor, lines))

    def axial_forces(self, pulls: Sequence[Pulls], sway: int) -> Iterator[AxialForces]:
        """For each span, under its own `pulls`, as the frame sways one way.

        The floor's load balances the braces' pulls. It is taken to arrive half at each end of each bay. It
        is also taken to arrive evenly along the whole line, unless the user's collector force says how.
        Where the model shows no collectors, all of it may also arrive at either end of the line.
        """
        load = -sum([float(H) for on_span in pulls for _, H in on_span])
        rate, behind = load / (self._last - self._first), 0.0
        for (span, force), on_span in zip(self._spans, pulls, strict=True):
            own = sum([float(H) for _, H in on_span])
            if force is None:
                entering = behind + rate * (span.start - self._first)
                paths = [(entering, rate), *[(behind + load, 0.0), (behind, 0.0)] * self._one_sided]
                through = (
                    max(abs(own) / 2, *[abs(N) for N, _ in paths]),
                    max(abs(own) / 2, *[abs(N + (added * span.length + own)) for N, added in paths]),
                )
            else:
                # It enters at one end. What the braces need beyond it arrives along the beam, and any excess
                # leaves by the other end.
                A, needed = sway * force, max(-sway * own - force, 0.0) * sway
                paths = [(A, needed / span.length), (-A - own - needed, needed / span.length)]
                through = force, force
            yield _envelope(span, on_span, paths, through, force is None)
            behind += own


def _envelope(
    span: BeamSpan,
    pulls: Pulls,
    paths: list[tuple[float, float]],
    through: tuple[float, float],
    halves_at_ends: bool,
) -> AxialForces:
    """Each of `paths` is the force that enters at the first end, and the load that is added per length."""
    forces = [H if H > 0 else abs(H) for _, H in pulls]
    cuts = sorted({0.0, *(at for at, _ in pulls if 1 < at < span.length - 1)})
    at_cuts = []
    for start, end in zip(cuts, [*cuts[1:], span.length], strict=True):
        behind = sum(H for at, H in pulls if at <= start + 1)
        halves = abs(behind - sum(H for at, H in pulls if at > start + 1)) / 2
        least, pulled = float(halves) * halves_at_ends, float(behind)
        at_cuts += [max(least, *[abs(N + rate * x + pulled) for N, rate in paths]) for x in (start, end)]
        forces.append(halves)
    greatest, collected = max(forces), max(at_cuts)
    if collected > greatest * (1 + 1e-9):
        greatest = given("P_col", collected, FORCE, "from the floor's load along its line of beams")
    first, last = (
        max([force, *[abs(float(H)) for at, H in pulls if abs(at - end) <= 1]])
        for force, end in ((at_cuts[0], 0.0), (at_cuts[-1], span.length))
    )
    return AxialForces(greatest, through, (first, last))
