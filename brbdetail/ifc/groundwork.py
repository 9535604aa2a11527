"""What writing needs of the model alone, so that it can be read while workers size the bays."""

from functools import cached_property

from brbdetail.frame.model import Building
from brbdetail.ifc.opening import Model
from brbdetail.ifc.originals import Originals
from brbdetail.ifc.source import Source
from brbdetail.ifc.surroundings import Surroundings


class Groundwork:
    """Whatever `prepare` has not read is read when it is needed."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.originals = Originals(model)
        self.surroundings = Surroundings(model)

    @cached_property
    def source(self) -> Source:
        return Source(self.model.file, self.model.text)

    def prepare(self, building: Building) -> None:
        _ = self.source.guids
        self.surroundings.read_along([(brace.lower.point, brace.upper.point) for brace in building.braces])
        for brace in building.braces:
            for piece in self.originals.pieces(brace.member):
                piece.read_ahead()
            for joint in (brace.lower, brace.upper):
                for piece in (*self.originals.pieces(joint.beam), *self.originals.pieces(joint.column)):
                    _ = piece.label
