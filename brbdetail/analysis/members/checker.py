"""Checks every column and beam of the braced bays under the mechanism's forces."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from brbdetail.analysis.layout import BeamSpan
from brbdetail.analysis.mechanism import Mechanism
from brbdetail.analysis.members.beam_bracing import CrossBeams, longest_unbraced
from brbdetail.analysis.members.checks import (
    MemberForces,
    as_rolled,
    lightest_shape,
    member_checks,
    needed_spacing,
    spacings,
)
from brbdetail.analysis.results import BeamResult, ColumnResult, LateralBracing
from brbdetail.calc.check import Check, all_pass
from brbdetail.calc.terms import FORCE, MOMENT, given
from brbdetail.formulas.aisc.members import SHAPES
from brbdetail.frame.model import Member
from brbdetail.project.catalogue.steels import member_steel
from brbdetail.project.settings import Settings


class MemberChecker:
    """Members with one section and the same forces share their checks."""

    def __init__(self, mechanism: Mechanism, cross_beams: CrossBeams, settings: Settings) -> None:
        self.mechanism, self.cross_beams, self.settings = mechanism, cross_beams, settings
        self._checked: dict[Any, tuple[tuple[Check, ...], str | None]] = {}
        self._spacings: dict[Any, float | None] = {}

    def _check(self, member: Member, demand: MemberForces) -> tuple[tuple[Check, ...], str | None]:
        if (key := (member.section, member.grade, demand.key)) not in self._checked:
            section, steel = as_rolled(member.section), member_steel(member.grade, self.settings)
            checks = (
                tuple(member_checks(section, steel, demand, self.settings.code))
                if section.shape in SHAPES
                else ()
            )
            self._checked[key] = (
                checks,
                None if all_pass(checks) else lightest_shape(section, steel, demand, self.settings.code),
            )
        return self._checked[key]

    def _needed_spacing(self, member: Member, demand: MemberForces) -> float | None:
        section, key = as_rolled(member.section), (member.section, member.grade, demand.key)
        if section.shape not in SHAPES:
            return demand.unbraced
        if key not in self._spacings:
            self._spacings[key] = needed_spacing(
                section, member_steel(member.grade, self.settings), demand, self.settings.code
            )
        return self._spacings[key]

    def columns(self) -> Iterator[ColumnResult]:
        layout = self.mechanism.layout
        for (line, floor), forces in self.mechanism.columns.items():
            if floor:
                member, length = line.member_under(floor), line.floors[floor] - line.floors[floor - 1]
                around = layout.braces_on(line, (floor - 1, floor))
                beside = [brace for brace in around if brace.storey == forces.storey]
                braces = beside or layout.braces_on(line, range(floor - 1, len(line.floors)))
                yield ColumnResult(
                    member,
                    f"column {line.label}, {forces.storey}",
                    forces.storey,
                    length,
                    forces.gravity is not None,
                    *self._check(member, MemberForces(length, length, *forces.factored)),
                    line.label,
                    tuple(brace.guid for brace in braces),
                    forces.compression,
                    forces.tension,
                )

    def beams(self) -> Iterator[BeamResult]:
        for span in self.mechanism.layout.ordered_spans():
            forces, note = self.mechanism.beams[span], "from the plastic mechanism"
            loaded = note + (", with gravity" if forces.gravity else "")
            demand = MemberForces(
                span.length,
                longest_unbraced(span, []),
                given("P_u", float(forces.axial), FORCE, note),
                shear=given("V_u", float(forces.factored_shear), FORCE, loaded),
                moment=given("M_u", float(forces.factored_moment), MOMENT, loaded),
                apex=any(joint.kind == "middle" for joint in span.joints),
            )
            needed = self._needed_spacing(span.member, demand)
            unbraced, bracing = self._bracing(span, demand.unbraced, needed)
            yield BeamResult(
                span.member,
                f"beam {span.label}, over {forces.storey}",
                forces.storey,
                span.length,
                forces.gravity is not None,
                *self._check(span.member, replace(demand, unbraced=unbraced)),
                span.label,
                tuple(brace.guid for brace in span.braces),
                forces.axial,
                forces.shear,
                forces.moment,
                unbraced,
                bracing,
                needed,
            )

    def _bracing(self, span: BeamSpan, bare: float, needed: float | None) -> tuple[float, LateralBracing]:
        """The unbraced length to check, and what gives it. `bare` is between supports and apexes."""
        if stated := self.settings.loads.beam_brace_spacing:
            return min(bare, stated), "stated"
        modelled = longest_unbraced(span, [beam.position for beam in self.cross_beams.on(span)])
        if modelled < bare - span.member.section.depth:  # one at the apex alone says nothing of the others
            return modelled, "model"
        if needed == bare:
            return bare, "supports"
        return needed or spacings(bare)[-1], "needed"
