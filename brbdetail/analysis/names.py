"""The storeys and frames that a user names, as the model knows them."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import dropwhile, islice, pairwise
from typing import TypeVar

from brbdetail.analysis.layout import FLOOR_DEPTH, levels_by_frame
from brbdetail.calc.lazy import lazy
from brbdetail.errors import InputError
from brbdetail.frame.model import Brace, Building, Level, SkippedBrace
from brbdetail.project.settings import Settings
from brbdetail.project.text.suggestions import fold, quoted, suggestion

T = TypeVar("T")

_CONVENTION = {
    False: 'If your storeys take the name of the floor above, set storeys_named_by = "floor above" at the '
    "top of the project file.",
    True: 'With storeys_named_by = "floor above", a storey takes the name of the floor at its top.',
}


def most_specific(table: Mapping[tuple[str | None, str | None], T], storey: str, frame: str) -> T | None:
    """From entries by storey and frame, in which None stands for every one."""
    keys = ((storey, frame), (storey, None), (None, frame), (None, None))
    return next((table[key] for key in keys if key in table), None)


class PlaceNames:
    """The model names a storey after the floor below it. A project may name it by the floor above."""

    def __init__(self, building: Building, settings: Settings) -> None:
        self.above = settings.storeys_named_by == "floor above"
        self.levels = sorted(building.levels, key=lambda level: level.elevation)
        self.braces: list[Brace | SkippedBrace] = [*building.braces, *building.skipped]
        self.frames = [name for name in dict.fromkeys(brace.frame for brace in self.braces) if name]
        self.frame_levels = levels_by_frame(building)
        stacks = dict.fromkeys(self.frame_levels.values()) or [self.levels]
        self.buildings = [[level.name for level in levels] for levels in stacks]
        """The names of each one's levels, from the bottom up."""
        self.convention = _CONVENTION[self.above]

    def levels_over(self, brace: Brace | SkippedBrace) -> Iterator[Level]:
        """Those of its own building, from the one above its storey's."""
        levels = self.frame_levels.get(brace.frame, self.levels)
        return islice(dropwhile(lambda level: level.name != brace.storey, levels), 1, None)

    def floor_above(self, brace: Brace | SkippedBrace) -> str:
        """The level that it rises to; empty if the model has none."""
        if isinstance(brace, Brace):
            top = brace.upper.point[2]
        else:
            top = max(brace.member.start[2], brace.member.end[2]) if brace.member else -float("inf")
        higher = self.levels_over(brace)
        return next((level.name for level in higher if level.elevation > top - FLOOR_DEPTH), "")

    def storey_of(self, brace: Brace | SkippedBrace) -> str:
        """What the user calls its storey. A storey with no floor above it in the model is "above X"."""
        if self.above and brace.storey:
            return self.floor_above(brace) or f"above {brace.storey}"
        return brace.storey

    @lazy
    def _braced(self) -> dict[str, str]:
        """The user's name of each storey that holds braces, and the model's."""
        return {self.storey_of(brace): brace.storey for brace in self.braces if brace.storey}

    def braced_storeys(self) -> list[str]:
        """As the user names them."""
        return list(self._braced)

    def braced_storey(self, text: str, where: str) -> str:
        """The user's name, in the model's spelling, of a storey that holds braces."""
        names = self.braced_storeys()
        if fold(text) in (fold(level.name) for level in self.levels) and fold(text) not in map(fold, names):
            raise InputError(f"{where}: the model has no braces in storey {quoted(text)}. {self.convention}")
        return _known(text, names, "storey", where)

    def frame(self, text: str, where: str) -> str:
        return _known(text, self.frames, "frame", where)

    def place(self, storey: str | None, frame: str | None, where: str) -> tuple[str | None, str | None]:
        """The model's own names for any storey and any frame. None stays None."""
        storeys = {
            name: below
            for levels in self.buildings
            for name, below in zip(levels[self.above :], levels, strict=False)
        }
        storeys |= self._braced
        lowest = (fold(levels[0]) for levels in self.buildings if levels and levels[0] not in storeys)
        if storey and fold(storey) in lowest:
            raise InputError(f"{where}: no storey lies under {quoted(storey)}. {self.convention}")
        return (
            storeys[_known(storey, storeys, "storey", where)] if storey else None,
            self.frame(frame, where) if frame else None,
        )

    def has_beam_over(self, storey: str, frame: str | None) -> bool:
        """Whether braces meet the beams over a storey, from below or from above. Names are the model's."""
        around = {storey, *(up for levels in self.buildings for low, up in pairwise(levels) if low == storey)}
        return any(frame in (None, brace.frame) and brace.storey in around for brace in self.braces)


def _known(text: str, names: Iterable[str], kind: str, where: str) -> str:
    spellings = {fold(name): name for name in names}
    if fold(text) not in spellings:
        hint = suggestion(text, spellings.values())
        raise InputError(f"{where}: the model has no braces in {kind} {quoted(text)}. {hint}")
    return spellings[fold(text)]
