"""First- or second-order analysis of a frame under one combination."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.calculations.base import Result
from kesit.calculations.frame_analysis.inputs import FrameAnalysis
from kesit.calculations.shared.frame_sheet import combination_text, rounded
from kesit.codes.clauses.slenderness import FRAME_BUCKLING
from kesit.core.formula import Array, Flags
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.earthquake.cases import Cases
from kesit.earthquake.signed_sizes import SignedSizes, with_modal_sizes
from kesit.frames.model import FREEDOMS, STIFFNESSES, FloorLoad, LoadCase, Stiffness
from kesit.frames.response import FORCES, MX, MY, Response
from kesit.frames.static import balance
from kesit.model.analyses import in_frame, rotation_warnings
from kesit.model.library import Library

_SENSITIVE = 10.0  # Below this buckling factor, second-order effects add over a tenth.


def _described(cases: Cases, name: str) -> LoadCase:
    """A case as the sheet lists it. The earthquake's are forces on the floors."""
    if name not in cases.generated:
        return cases.frame.load_cases[name]
    along_y = cases.generated[name] == "Ey"
    load, floors = cases.earthquake.loads[along_y], []
    twist = load.sides[name] * (1 if along_y else -1)
    for each in load.storey_loads:
        rows = zip(each.floors.levels[1:].tolist(), each.forces.tolist(), each.offsets.tolist(), strict=True)
        floors += [FloorLoad(z=z, Fx=F * (not along_y), Fy=F * along_y, Mz=twist * F * e) for z, F, e in rows]
    return LoadCase(floor=tuple(floors))


def _modal_note() -> str:
    return _(
        "The earthquake is modal: each value is its own CQC magnitude, with the sign that static forces "
        "of the same storey shears give it. The values are not concurrent, and are not in equilibrium. "
        "Reverse the case for the other bound."
    )


REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


@dataclass(frozen=True, eq=False, kw_only=True)
class AnalysisResult(Result):
    """`buckling_factor` is None if it was not asked for, or if nothing is compressed."""

    response: Response
    anatomy: Anatomy
    undetermined: Flags
    """By node and freedom: a rotation that has no one value, because only hinges meet there."""
    order: int
    stiffness: Stiffness
    factors: Mapping[str, float]
    cases: Mapping[str, LoadCase]
    buckling_factor: float | None
    buckled_shape: Response | None

    @property
    def generated(self) -> list[str]:
        """The cases that come from the earthquake loads."""
        return [name for name in self.cases if name not in self.response.structure.frame.load_cases]

    @property
    def is_modal(self) -> bool:
        return isinstance(self.response, SignedSizes)

    def findings(self) -> Iterator[Finding]:
        """First-order forces exist even for loads that would buckle the frame. One that stands is judged no further."""
        if self.buckling_factor is not None and self.buckling_factor <= 1:
            yield FRAME_BUCKLING.fails(field=("combination",))

    @property
    def displacements(self) -> Array:
        """By node: three translations in mm and three rotations in radians."""
        return self.response.displacements * np.repeat([1e3, 1], 3)

    def known(self, displacements: Array) -> list[list[float | None]]:
        """With None for each rotation that has no one value."""
        values = (displacements + 0.0).astype(object)
        values[self.undetermined] = None
        return values.tolist()

    @property
    def end_moments(self) -> Array:
        """For each member the larger end moment; in a space frame, of the resultants of Mx and My."""
        return np.hypot(self.response.end_forces[..., MX], self.response.end_forces[..., MY]).max(axis=1)

    @property
    def greatest_moments(self) -> Array:
        """The same anywhere along each member."""
        stations, greatest = self.response.stations, self.end_moments
        np.maximum.at(greatest, stations.member, np.hypot(stations.forces[:, MX], stations.forces[:, MY]))
        return greatest

    def json_values(self) -> dict[str, Any]:
        structure, sums = self.response.structure, balance(self.response)

        def named(keys: tuple[str, ...], values: Array) -> dict[str, float]:
            return dict(zip(keys, (values + 0.0).tolist(), strict=True))

        members = zip(
            structure.member_names, self.response.end_forces, self.end_moments, self.greatest_moments, strict=True
        )
        return {
            "order": self.order,
            "buckling_factor": self.buckling_factor,
            "nodes": {
                name: dict(zip(FREEDOMS, row, strict=True))
                for name, row in zip(structure.node_names, self.known(self.displacements), strict=True)
            },
            "members": {
                name: {
                    "end_moment": float(end),
                    "max_moment": float(most),
                    "i": named(FORCES, i),
                    "j": named(FORCES, j),
                }
                for name, (i, j), end, most in members
            },
            "reactions": {
                name: named(REACTIONS, self.response.reactions[structure.node_index[name]])
                for name in structure.frame.supports
            },
            "balance": None
            if self.is_modal
            else {
                "loads": named(REACTIONS, sums.loads),
                "reactions": named(REACTIONS, sums.reactions),
                "error": sums.error,
            },
        }

    def lines(self) -> list[str]:
        structure, moments = self.response.structure, self.greatest_moments
        moved = np.linalg.norm(self.displacements[:, :3], axis=1)
        headline = _("{combination}: maximum moment {M} kNm in {member}; node {node} moves {u} mm.").format(
            combination=combination_text(self.factors, self.generated),
            M=rounded(moments.max()),
            member=structure.member_names[moments.argmax()],
            node=structure.node_names[moved.argmax()],
            u=rounded(moved.max()),
        )
        if self.buckling_factor is not None:
            headline += " " + _("Buckling factor {factor}.").format(factor=show(self.buckling_factor, 2))
        order = _("Second-order analysis") if self.order == 2 else _("First-order analysis")
        standing = (
            _("Modal magnitudes with the signs of static forces")
            if self.is_modal
            else _("The reactions balance the loads")
        )
        return [headline, f"{order}. {standing}."]


def calculate(given: FrameAnalysis, library: Library, progress: Progress) -> AnalysisResult:
    with in_frame(given.frame):
        cases, factors = given.cases(library, progress)
        stiffness = given.stiffness or cases.frame.stiffness
        analysis, loading = cases.analyses.under(stiffness, progress), cases.combined(factors)
        response = analysis.second_order(loading, progress) if given.order == 2 else analysis.first_order(loading)
        response = with_modal_sizes(cases, factors, analysis, response)
        found = analysis.buckling(loading, progress) if given.buckling else None
    warnings = [*cases.analyses.warnings, *cases.warnings(factors), *rotation_warnings(response)]
    if isinstance(response, SignedSizes):
        warnings.append(_modal_note())
        if given.order == 2 or found:
            warnings.append(_("Second-order effects and buckling are found under those static forces."))
    if found and given.order == 1 and found.factor < _SENSITIVE:
        text = _("The buckling factor is only {factor}, so second-order effects matter.")
        warnings.append(
            str(analysis.unstable(found)) if found.factor <= 1 else text.format(factor=show(found.factor, 2))
        )
    if lacking := cases.open_findings(factors):
        text = _("The earthquake loads fail, or are not checked for: {clauses}.")
        warnings.append(text.format(clauses="; ".join(finding.name for finding in lacking)))
    if (
        cases.shaken(factors)
        and cases.code
        and not np.allclose(analysis.structure.factor, cases.earthquake.floors.structure.factor)
    ):
        text = _("The earthquake loads were found with another stiffness ({preset}) than this analysis uses.")
        warnings.append(text.format(preset=_(STIFFNESSES[cases.code.stiffness_in_force])))
    return AnalysisResult(
        response=response,
        anatomy=cases.analyses.anatomy,
        undetermined=analysis.equations.undetermined(),
        order=given.order,
        stiffness=stiffness,
        factors=factors,
        cases={name: _described(cases, name) for name, factor in factors.items() if factor},
        buckling_factor=found.factor if found else None,
        buckled_shape=analysis.shape(found.shape) if found and found.member is None else None,
        warnings=tuple(warnings),
    )
