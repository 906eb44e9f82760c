"""An assembly as a frame, which holds any model."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from kesit.buildings.plans.tributary import Ramp, summed
from kesit.buildings.plans.uprights import piece_name
from kesit.core.i18n import N_
from kesit.core.progress import cancellable
from kesit.exchange.models.account import Account, unique
from kesit.exchange.models.assembly import Assembly
from kesit.exchange.models.catalogue import Catalogue
from kesit.exchange.models.skeleton import Piece
from kesit.exchange.models.source import ADDED_MASS, SAME, Bar
from kesit.frames.loading import GRAVITY
from kesit.frames.model import FREEDOMS, SUPPORTS, Frame, Member

_PLUMB = math.sin(math.radians(5))
_SIDEWAYS = N_("Loads out of a plane frame's plane")


def _angle(bar: Bar) -> float:
    """The turn from where Kesit puts a section's y to the bar's axis 2."""
    along, second = bar.axes[:2]
    towards = np.array([1.0, 0.0, 0.0] if math.hypot(*along[:2]) < _PLUMB else [0.0, 0.0, 1.0])
    y = towards - along * (towards @ along)
    return round(math.degrees(math.atan2(np.linalg.det([along, y, second]), y @ second)), 4) + 0.0


def releases_of(piece: Piece) -> tuple[str, ...]:
    found, own = list[str](), piece.bar.releases
    for end in ("i",) * (piece.start == 0) + ("j",) * (piece.end == 1):
        moments = [f"{end}_{moment}" for key, moment in (("M3", "Mx"), ("M2", "My")) if key + end.upper() in own]
        found += [end] if len(moments) == 2 else moments
    twists = ("TI" in own and piece.start == 0) or ("TJ" in own and "TI" not in own and piece.end == 1)
    return (*found, *["torsion"] * twists)


def _is_plane(assembly: Assembly, account: Account) -> bool:
    active, places = assembly.source.active, assembly.skeleton.nodes.places
    ys = [places[node][1] for node in assembly.skeleton.at_nodes()]
    square = (
        all(abs(math.sin(2 * math.radians(_angle(each.bar)))) < 1e-9 for each in assembly.skeleton.pieces)
        if len(active) < 6
        else False
    )
    if active == {"UX", "UZ", "RY"} and max(ys) - min(ys) < SAME and square:
        return True
    if len(active) < 6:
        account.approximated(
            N_("Only some freedoms are active in the file. Kesit's frame has all six"), " ".join(sorted(active))
        )
    return False


class FrameMaker:
    """Its frame has a case for every pattern, each without a role. `cases.py` takes it from there."""

    def __init__(self, assembly: Assembly, catalogue: Catalogue, account: Account) -> None:
        self._assembly, self._catalogue, self._account = assembly, catalogue, account
        self._skeleton, self._meeting = assembly.skeleton, assembly.skeleton.at_nodes()
        self._plane = _is_plane(assembly, account)
        own = {self._skeleton.nodes.find(joint.at): joint.name for joint in reversed(assembly.source.joints)}
        taken: set[str] = set()
        self._nodes = {node: unique(own.get(node) or f"#{node}", taken) for node in sorted(self._meeting)}
        counts, taken, self._members = Counter[str](), set(), dict[Piece, str]()
        for piece in self._skeleton.pieces:
            name = piece.bar.name
            wanted = f"{name}{counts[name] + 1}" if name.endswith("~") else piece_name(name, counts[name])
            self._members[piece] = unique(wanted, taken)
            counts[name] += 1

    def _member(self, piece: Piece) -> Member:
        ends, bar = {"i": self._nodes[piece.i], "j": self._nodes[piece.j]}, piece.bar
        if piece.kind == "arm":
            near = (each.bar.profile for each in (piece, *self._meeting[piece.i], *self._meeting[piece.j]))
            profile = next(filter(None, near), None) or next(
                filter(None, (p.bar.profile for p in self._skeleton.pieces))
            )
            return Member(**ends, section=self._catalogue.section(profile), kind="arm")
        assert bar.profile is not None
        if piece.start == 0 and bar.releases & {"PI", "PJ"}:
            self._account.approximated(N_("Axial releases are a very small area"), bar.name)
        if piece.start == 0 and any(each.startswith("V") for each in bar.releases):
            self._account.left_out(N_("Shear releases"), bar.name)
        details = {
            "angle": _angle(bar),
            "rigid_i": piece.rigid[0],
            "rigid_j": piece.rigid[1],
            "kind": piece.kind,
            "releases": releases_of(piece),
        }
        given = {key: value for key, value in details.items() if value}
        return Member(**ends, section=self._catalogue.section(bar.profile), **self._catalogue.factors(piece), **given)

    def _acts(self, direction: str, name: str) -> bool:
        if self._plane and direction == "Y":
            self._account.left_out(_SIDEWAYS, name)
        return not (self._plane and direction == "Y")

    def _cases(self) -> Mapping[str, dict[str, Any]]:
        cases: dict[str, dict[str, Any]] = defaultdict(
            lambda: {"nodal": {}, "uniform": {}, "trapezoidal": [], "point": []}
        )
        ramps: dict[tuple[str, Piece, str], list[Ramp]] = defaultdict(list)
        nodal: dict[tuple[str, int], Any] = defaultdict(float)
        for loads in (self._assembly.direct, self._assembly.of_bays):
            for key, own in loads.ramps.items():
                ramps[key] += own
            for place, values in loads.nodal.items():
                nodal[place] += values
            for (case, piece, direction), points in loads.points.items():
                load = {"member": self._members[piece], "direction": direction}
                if self._acts(direction, case):
                    cases[case]["point"] += [{**load, "at": round(at, 6), "P": round(P, 9)} for at, P in points]
        for (case, piece, direction), own in cancellable(ramps.items()):
            name, length = self._members[piece], self._skeleton.length(piece)
            for start, end, w1, w2 in summed(own) if self._acts(direction, case) else ():
                if direction == "down" and end - start > length - 1e-6 and abs(w1 - w2) < 1e-9:
                    cases[case]["uniform"][name] = round(w1, 9)
                elif min(end, length) - start > 1e-5:
                    ramp = {"start": max(start, 0.0), "end": end, "w1": round(w1, 9), "w2": round(w2, 9)}
                    cases[case]["trapezoidal"].append({"member": name, "direction": direction, **ramp})
        for (case, node), values in nodal.items():
            if np.abs(values[1::2]).max() > 1e-9 and not self._acts("Y", case):
                values[1::2] = 0.0
            if values.round(9).any():
                keys = "Fx", "Fy", "Fz", "Mx", "My", "Mz"
                cases[case]["nodal"][self._nodes[node]] = dict(zip(keys, values.round(9).tolist(), strict=True))
        return cases

    def _masses(self, added: Mapping[str, Any], members: Mapping[str, Member]) -> dict[str, float]:
        """Those at joints, with half of what is added along each member at each of its ends."""
        masses = defaultdict(float, {self._nodes[node]: mass for node, mass in self._assembly.masses.items()})
        lengths = {name: self._skeleton.length(piece) for piece, name in self._members.items()}
        weights = [(name, w * lengths[name]) for name, w in added["uniform"].items()]
        weights += [(t["member"], (t["w1"] + t["w2"]) / 2 * (t["end"] - t["start"])) for t in added["trapezoidal"]]
        weights += [(each["member"], each["P"]) for each in added["point"]]
        at_nodes = [(node, weight / 2) for name, weight in weights for node in (members[name].i, members[name].j)]
        for node, weight in (*at_nodes, *((node, -load["Fz"]) for node, load in added["nodal"].items())):
            masses[node] += weight / GRAVITY * self._assembly.source.mass_added
        return {node: round(mass, 9) for node, mass in masses.items() if mass > 1e-9}

    def frame(self) -> Frame:
        assembly, places = self._assembly, self._skeleton.nodes.places
        members = {name: self._member(piece) for piece, name in cancellable(self._members.items())}
        cases, y = self._cases(), places[next(iter(self._nodes))][1]
        names = [*(pattern.name for pattern in assembly.source.patterns), *filter(None, [assembly.mass_case])]
        tied = {node for nodes in assembly.diaphragms.values() for node in nodes}
        kinds = {held: name for name, held in SUPPORTS.items()}
        held = {node: tuple(each for each in FREEDOMS if each in own) for node, own in assembly.supports.items()}
        fields: dict[str, Any] = {
            "nodes": {
                name: (places[n][0], y if self._plane else places[n][1], places[n][2])
                for n, name in self._nodes.items()
            },
            "supports": {self._nodes[node]: kinds.get(own) or " ".join(own) for node, own in held.items()},
            "load_cases": {name: {**cases[name], "self_weight": name in assembly.weighing} for name in names},
        }
        return Frame(
            plane=self._plane,
            unit_weight=self._catalogue.unit_weight,
            diaphragms=tuple(assembly.diaphragms),
            free_nodes=tuple(
                name for n, name in self._nodes.items() if places[n][2] in assembly.diaphragms and n not in tied
            ),
            members=members,
            masses=self._masses(cases[ADDED_MASS], members),
            **fields,
        )
