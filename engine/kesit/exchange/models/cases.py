"""The roles of an imported frame's cases, its earthquake loads, combinations and mass source, and its weights."""

from collections.abc import Iterator, Mapping

import numpy as np

from kesit.core.formula import Array
from kesit.core.i18n import N_
from kesit.exchange.models.account import Account, unique
from kesit.exchange.models.assembly import Assembly
from kesit.exchange.models.source import SAME, Pattern, Source, StoreyForces
from kesit.frames.loading import GRAVITY, Loading, weights
from kesit.frames.model import MAX_CASES, FloorLoad, Frame, LoadCase, Role
from kesit.frames.origin import NO_ROLE, STOREY_FORCES
from kesit.frames.structure import Structure

MASS_TWICE = N_("The mass source counts the self-weight twice, as the elements' mass and as a load. So does Kesit")
NEGATIVE_MASS = N_("Negative factors in the mass source")


def _mass_source(assembly: Assembly, weight: Mapping[str, float], account: Account) -> dict[str, float]:
    source = assembly.source
    factors = {case: max(factor, 0.0) for case, factor in source.mass_factors.items()}
    for case in (case for case, factor in source.mass_factors.items() if factor < 0):
        account.left_out(NEGATIVE_MASS, case)
    if assembly.mass_case:
        factors[assembly.mass_case] = 1.0
        twice = [case for case, factor in source.mass_factors.items() if factor and case in assembly.weighing]
        if twice and weight[assembly.mass_case]:
            account.remark(MASS_TWICE, ", ".join(twice[:4]), weight[assembly.mass_case])
    account.read(N_("The mass source, whose masses act horizontally"))
    return factors


def _storey_forces(structure: Structure, mass: Array, levels: Array, forces: StoreyForces) -> Iterator[FloorLoad]:
    z = structure.xyz[:, 2]
    levels = levels[(levels > forces.bottom + SAME) & (levels < forces.top + SAME)]
    levels = np.array([level for level in levels if structure.nodes_at(level).any()])
    shaken = (z > forces.bottom + SAME) & (z < forces.top + SAME)
    floor = np.searchsorted(levels, z[shaken] - SAME).clip(max=max(len(levels) - 1, 0))
    w = GRAVITY * np.bincount(floor, mass[shaken], len(levels))[: len(levels)]
    shares = w * (levels - forces.bottom) ** forces.exponent
    for level, share in zip(levels.tolist(), (shares / (shares.sum() or 1.0)).tolist(), strict=True):
        F = round(forces.coefficient * float(w.sum()) * share, 6)
        lever = forces.eccentricity * float(np.ptp(structure.xyz[structure.nodes_at(level), 1 - forces.axis]))
        yield FloorLoad(z=level, Fy=F, Mz=F * lever) if forces.axis else FloorLoad(z=level, Fx=F, Mz=-F * lever)


class _Cases:
    def __init__(self, source: Source, structure: Structure, mass: Array, account: Account) -> None:
        self._structure, self._mass, self._account = structure, mass, account
        self._levels = np.array([z for _name, z in source.storeys])

    def _floor_loads(self, pattern: Pattern) -> tuple[FloorLoad, ...]:
        structure = self._structure
        loads = [FloorLoad(z=z, Fx=Fx, Fy=Fy, Mz=Mz) for z, Fx, Fy, Mz in pattern.on_floors]
        if pattern.forces:
            loads += _storey_forces(structure, self._mass, self._levels, pattern.forces)
        kept = [each for each in loads if structure.nodes_at(each.z).any() and not (structure.frame.plane and each.Fy)]
        self._account.left_out(N_("Storey forces that meet no member"), pattern.name, count=len(loads) - len(kept))
        if kept:
            self._account.approximated(STOREY_FORCES, pattern.name)
        return tuple(each.replace(Mz=0.0) if structure.frame.plane else each for each in kept)

    def finished(self, pattern: Pattern, loading: Loading) -> LoadCase | None:
        """None for a lateral case without loads, which would let a design pass for shaken."""
        case = self._structure.frame.load_cases[pattern.name].replace(floor=self._floor_loads(pattern))
        at_nodes = loading.at_nodes(self._structure)
        Fx, Fy = (
            abs(at_nodes[:, axis].sum() + sum((each.Fx, each.Fy)[axis] for each in case.floor)) for axis in (0, 1)
        )
        weight, role = -float(at_nodes[:, 2].sum()), pattern.role
        if pattern.generated:
            self._account.left_out(
                N_("Earthquake, wind and notional loads that the program makes from a code"), pattern.name, weight
            )
            return None
        if role in ("Ex", "W") and not (case.floor or np.abs(at_nodes).max() > 1e-9):
            self._account.not_needed(N_("Earthquake and wind patterns that have no loads"), pattern.name)
            return None
        if role == "Ex":
            along: Role = "Ey" if Fy > Fx else "Ex"
            role = along if max(Fx, Fy) > 1e-6 else "other"
        if role == "other" and abs(weight) > 1e-6:
            self._account.remark(NO_ROLE, pattern.name, weight)
        elif role == "other" and np.abs(at_nodes).max() > 1e-6:
            text = N_("These patterns push sideways and are neither earthquake nor wind, so designs leave them out")
            self._account.remark(text, pattern.name)
        self._account.read(N_("Load patterns"))
        return case.replace(role=role)


def _combinations(source: Source, cases: Mapping[str, LoadCase], account: Account) -> dict[str, dict[str, float]]:
    found, taken = dict[str, dict[str, float]](), set(cases)
    generated = {pattern.name for pattern in source.patterns if pattern.generated}
    for name, factors in source.combinations:
        if factors is None or generated & factors.keys():
            account.left_out(N_("Envelopes, and combinations that include a case which is left out"), name)
        elif len(found) == MAX_CASES:
            account.left_out(N_("Combinations beyond the first 200"), name)
        else:
            found[unique(name, taken)] = {case: round(factor, 9) for case, factor in factors.items() if case in cases}
            account.read(N_("Combinations"))
    return found


def _by_storey(source: Source, structure: Structure, loading: Loading) -> Array:
    """Downwards. A column's weight belongs to the storey that it stands in."""
    levels, z = np.array([z for _name, z in source.storeys]), structure.xyz[:, 2]
    spread, points, tops = loading.spread, loading.concentrated, z[structure.ends].max(axis=1)
    heights = np.concatenate((z, tops[spread.member], tops[points.member]))
    along = (spread.w1[:, 2] + spread.w2[:, 2]) / 2 * (spread.end - spread.start)
    forces = np.concatenate((loading.nodal[:, 2], along, points.force[:, 2]))
    storeys = np.searchsorted(levels, heights - SAME).clip(max=len(levels) - 1)
    return -np.bincount(storeys, forces, len(levels)).astype(float)


def with_cases(assembly: Assembly, structure: Structure, account: Account) -> tuple[Frame, dict[str, dict[str, float]]]:
    """The finished frame, and its weights by storey from the top and by case."""
    source, frame = assembly.source, structure.frame
    loadings = {case: weights(structure, {case: 1.0}) for case in frame.load_cases}
    table = {case: _by_storey(source, structure, loading).round(4) + 0.0 for case, loading in loadings.items()}
    mass_source = _mass_source(assembly, {case: float(each.sum()) for case, each in table.items()}, account)
    mass = -weights(structure, mass_source).at_nodes(structure)[:, 2] / GRAVITY
    mass[[structure.node_index[name] for name in frame.masses]] += list(frame.masses.values())
    maker = _Cases(source, structure, mass.clip(min=0), account)
    cases = {each.name: case for each in source.patterns if (case := maker.finished(each, loadings[each.name]))}
    if assembly.mass_case:
        cases[assembly.mass_case] = frame.load_cases[assembly.mass_case].replace(role="other")
    # An empty mass source would mean Kesit's own.
    mass_source = {case: k for case, k in mass_source.items() if case in cases} or dict.fromkeys(list(cases)[:1], 0.0)
    by_storey = {
        name: {case: float(table[case][number]) for case in cases if table[case].any()}
        for number, (name, _z) in reversed(list(enumerate(source.storeys)))
    }
    finished = frame.replace(
        load_cases=cases, mass_source=mass_source, combinations=_combinations(source, cases, account)
    )
    return finished, {name: row for name, row in by_storey.items() if any(row.values())}
