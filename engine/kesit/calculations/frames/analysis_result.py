"""A frame's displacements and forces under one combination."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from kesit.calculations.base import Result
from kesit.calculations.frames.frame_sheet import combination_text, rounded
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.model import FREEDOMS, LoadCase, Stiffness
from kesit.frames.response import FORCES, MX, MY, Response
from kesit.frames.static import balance

REACTIONS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


@dataclass(frozen=True, eq=False, kw_only=True)
class FrameForces(Result):
    """`buckling_factor` is None if it was not asked for, or if nothing is compressed."""

    response: Response
    order: int
    stiffness: Stiffness
    factors: Mapping[str, float]
    cases: Mapping[str, LoadCase]
    buckling_factor: float | None
    buckled_shape: Response | None

    @property
    def ok(self) -> bool | None:
        """First-order forces exist even for loads that would buckle the frame."""
        return False if self.buckling_factor is not None and self.buckling_factor <= 1 else None

    @property
    def displacements(self) -> Array:
        """By node: three translations in mm and three rotations in radians."""
        return self.response.displacements * np.repeat([1e3, 1], 3)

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

    def to_json(self) -> dict[str, Any]:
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
                name: named(FREEDOMS, row) for name, row in zip(structure.node_names, self.displacements, strict=True)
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
            "balance": {
                "loads": named(REACTIONS, sums.loads),
                "reactions": named(REACTIONS, sums.reactions),
                "error": sums.error,
            },
        }

    def summary(self) -> list[str]:
        structure, moments = self.response.structure, self.greatest_moments
        moved = np.linalg.norm(self.displacements[:, :3], axis=1)
        headline = _("{combination}: greatest moment {M} kNm in {member}; node {node} moves {u} mm.").format(
            combination=combination_text(self.factors),
            M=rounded(moments.max()),
            member=structure.member_names[moments.argmax()],
            node=structure.node_names[moved.argmax()],
            u=rounded(moved.max()),
        )
        if self.buckling_factor is not None:
            headline += " " + _("Buckling factor {factor}.").format(factor=show(self.buckling_factor, 2))
        order = _("Second-order analysis") if self.order == 2 else _("First-order analysis")
        return [headline, f"{order}. {_('The reactions balance the loads')}."]
