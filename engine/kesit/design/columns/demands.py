"""The bending loads of many columns in one set of arrays, and their least eccentricity. In N and N·mm."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from kesit.codes.ts500.columns import least_eccentricity
from kesit.core.formula import Array, Flags, Indices
from kesit.core.units import KN, TO_FILE_UNITS
from kesit.design.columns.column_loads import ColumnLoads
from kesit.design.columns.slender import STOCKY, magnifier
from kesit.sections.directions import load_at
from kesit.sections.shapes import overall_size
from kesit.sections.ultimate import UltimateSection


class Arms(NamedTuple):
    """The least eccentricity in mm, and the values of its `magnifier`. The first axis of each is for Mx and My."""

    least: Array
    ratio: Array
    Nk: Array
    beta_s: Array
    N_product: Array

    def magnifiers(self, N: Array) -> Array:
        return magnifier(N / KN, self.ratio, self.Nk, self.beta_s, self.N_product)

    def applied(self, loads: Array) -> Array:
        """The loads (N, Mx and My along the last axis), with at least the least eccentricity about both axes."""
        forces = np.array(np.moveaxis(loads, -1, 0), order="C")  # Force by force, which NumPy takes far more quickly
        N, moments = forces[0], forces[1:]
        sizes = np.maximum(np.abs(moments), N * self.least * self.magnifiers(N))
        forces[1:] = np.copysign(sizes, moments + 0.0)
        return np.moveaxis(forces, 0, -1)


def _arm_values(solver: UltimateSection, column: ColumnLoads) -> list[tuple[float, ...]]:
    width, depth = overall_size(solver.geometry.section.shape)
    found: list[tuple[float, ...]] = []
    for axis, size in (("x", depth), ("y", width)):
        for seismic in (False, True):
            slender = column.slender.get((axis, seismic), STOCKY)
            found.append((least_eccentricity(size), slender.ratio, slender.Nk, slender.beta_s, slender.N_product))
    return found


@dataclass(frozen=True, eq=False, kw_only=True)
class Demands:
    """Ready loads, and searches for the worst direction. Each has its column, and its row in that column's table."""

    symmetric: Flags
    """By column: whether the signs of the moments make no difference."""
    arm_table: Array
    """By field of `Arms`, by axis, by column, and by whether the load holds the earthquake."""
    load_column: Indices
    load_row: Indices
    load_seismic: Indices
    loads: Array
    search_column: Indices
    search_row: Indices
    cases: Array
    """By gravity, along X and along Y, and then by search."""

    @classmethod
    def of(cls, solvers: Sequence[UltimateSection], columns: Sequence[ColumnLoads], searches_only: bool) -> Self:
        def numbered(counts: list[int]) -> tuple[Indices, Indices]:
            column = np.repeat(np.arange(len(counts)), counts)
            return column, np.arange(len(column)) - column.searchsorted(column)

        load_column, load_row = numbered([len(each.loads) for each in columns])
        cases = [each.searches.cases[: None if each.exact or searches_only else 0] for each in columns]
        search_column, search_row = numbered([len(each) for each in cases])
        bent = np.flatnonzero(np.concatenate([each.loads.for_bending for each in columns]) & (not searches_only))
        arms = np.array([_arm_values(*each) for each in zip(solvers, columns, strict=True)])
        return cls(
            symmetric=np.array([each.geometry.doubly_symmetric for each in solvers]),
            arm_table=np.ascontiguousarray(arms.reshape(-1, 2, 2, len(Arms._fields)).transpose(3, 1, 0, 2)),
            load_column=load_column[bent],
            load_row=load_row[bent],
            load_seismic=np.concatenate([each.loads.seismic for each in columns])[bent].astype(np.intp),
            loads=np.concatenate([each.loads.forces[:, :3] for each in columns])[bent] * TO_FILE_UNITS,
            search_column=search_column,
            search_row=search_row,
            cases=np.concatenate(cases).transpose(1, 0, 2) * TO_FILE_UNITS,
        )

    def load_at(self, searches: Indices, angles: Array) -> Array:
        gravity, along_x, along_y = self.cases[:, searches]
        return load_at(gravity, along_x, along_y, angles)

    def arms(self, column: Indices, seismic: Indices | int = 1) -> Arms:
        """Every search holds the earthquake."""
        return Arms(*self.arm_table.reshape(len(Arms._fields), 2, -1).take(2 * column + seismic, axis=-1))
