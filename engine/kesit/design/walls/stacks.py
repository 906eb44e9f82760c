"""A frame's walls, each from its lowest storey to its top, by the numbers of the anatomy's columns."""

from typing import NamedTuple

from kesit.design.forces import DesignForces


class Stack(NamedTuple):
    columns: list[int]
    above: float
    """In m: the height of a wall that it runs into, and that is counted with another."""


class Stacks(NamedTuple):
    walls: list[Stack]
    basement_walls: list[int]


def find_stacks(forces: DesignForces) -> Stacks:
    """Where a wall divides, the larger part goes on with it, and the other is a wall of its own."""
    anatomy, building = forces.anatomy, forces.analyses.building
    columns, areas = anatomy.columns, anatomy.structure.of_sections("A")

    def is_basement_wall(column: int) -> bool:
        upright = building.walls.get(columns.names[column]) if building else None
        return bool(upright and upright.basement)

    def size(column: int) -> float:
        return round(float(areas[columns.end_members[column, 0]]), 6)

    def next_up(column: int) -> list[int]:
        return sorted((each for each in anatomy.joints.of(column)[-1].above if each in own), key=size, reverse=True)

    every = [column for column in range(len(columns)) if columns.is_wall[column]]
    own = {column for column in every if not is_basement_wall(column)}
    stacks, basement_walls, free = list[Stack](), [column for column in every if column not in own], set(own)
    for column in sorted(own, key=lambda each: (round(columns.z[each, 0], 3), -size(each), each)):
        if column not in free:
            continue
        stack, above = [column], 0.0
        while upper := [each for each in next_up(stack[-1]) if each in free]:
            stack.append(upper[0])
        free -= set(stack)
        last = stack[-1]
        while upper := next_up(last):
            last, above = upper[0], above + float(columns.length[upper[0]])
        if forces.in_basement[columns.end_members[last, 1]]:
            basement_walls += stack
        else:
            stacks.append(Stack(stack, above))
    return Stacks(sorted(stacks, key=lambda stack: stack.columns[0]), basement_walls)
