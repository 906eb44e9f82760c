"""Edits of a building's further load cases."""

from collections.abc import Collection, Mapping
from typing import Any

from kesit.buildings.plans.building import PART_KINDS, Building, Plan
from kesit.frames.model import Role


def with_role(building: Building, case: str, role: Role) -> Building:
    return building.replace(load_cases={**building.load_cases, case: building.load_cases[case].replace(role=role)})


def without_cases(building: Building, gone: Collection[str]) -> Building:
    """Their further loads go with them, and so do their factors."""

    def others(by_case: Mapping[str, Any]) -> dict[str, Any]:
        return {case: each for case, each in by_case.items() if case not in gone}

    def unloaded(plan: Plan, kind: str) -> dict[str, Any]:
        parts = getattr(plan, kind).items()
        return {
            name: each.replace(loads=[load for load in each.loads if load.case not in gone]) for name, each in parts
        }

    return building.replace(
        plans={
            name: Plan(**{kind: unloaded(plan, kind) for kind in PART_KINDS}) for name, plan in building.plans.items()
        },
        load_cases=others(building.load_cases),
        combinations={name: others(factors) for name, factors in building.combinations.items()},
        mass_source=others(building.mass_source),
    )
