"""Other engineers' models, beside the periods that ETABS found and beside plain sums over their records."""

import math
import re
from collections import defaultdict
from functools import cache

import numpy as np
import pytest

from kesit.exchange.models.importer import import_model
from kesit.frames.loading import case_loading
from kesit.model.analyses import analyses_of
from kesit.model.origins import origin_of
from support.needs import outside_data


@cache
def model(name):
    return import_model(outside_data(f"models/{name}.e2k"))


def modes(name):
    return model(name).project.run("modes")


@pytest.mark.parametrize(
    ("name", "period", "within"),
    [("regular-membrane", 0.6718, 0.02), ("five-storeys", 1.4122, 0.05), ("shop-kN-m", 0.4085, 0.12)],
)
def test_the_first_period_is_that_of_etabs(name, period, within):
    assert model(name).as_building
    assert modes(name).modes.periods[0] == pytest.approx(period, rel=within)
    assert any("10 % longer" in warning for warning in modes(name).warnings) == name.startswith("shop")


def test_the_floors_weigh_as_in_etabs():
    assert modes("five-storeys").modes.total[0] == pytest.approx(717.0, rel=0.03)


def test_units_and_versions_change_nothing():
    assert modes("shop-N-mm").modes.periods == pytest.approx(modes("shop-kN-m").modes.periods, rel=1e-3)
    assert modes("plane-v9").modes.periods == pytest.approx(modes("plane-v2016").modes.periods, rel=0.01)
    assert modes("plane-v9").modes.mass_ratios[:2, 0] == pytest.approx([0.782, 0.119], abs=0.002)


class Records:
    """Shares no code with the importer. It knows only what these files hold."""

    def __init__(self, name):
        self.rows = defaultdict(list)
        for line in outside_data(f"models/{name}.e2k").read_text("latin-1").splitlines():
            words = [a or b for a, b in re.findall(r'"([^"]*)"|([^\s"]+)', line)]
            self.rows[words[0] if words else ""].append(words[1:])
        force = self.rows["UNITS"][0][0]
        self.kN = {"KN": 1, "N": 1e-3, "KGF": 9.80665e-3, "TON": 9.80665, "TONF": 9.80665}[force]
        self.storeys = [row[0] for row in self.rows["STORY"]]
        self.z = np.cumsum([float(row[2]) for row in self.rows["STORY"]][::-1])[::-1]
        self.points, self.lines, self.areas = ({r[0]: r[1:] for r in self.rows[k]} for k in ("POINT", "LINE", "AREA"))

    def keys(self, keyword, names=1):
        found = defaultdict(dict)
        for row in self.rows[keyword]:
            found[row[0] if names == 1 else tuple(row[:2])] |= dict(
                zip(row[names::2], row[names + 1 :: 2], strict=False)
            )
        return found

    def place(self, point, storey, down):
        x, y, below = map(float, [*self.points[point], 0][:3])
        return np.array([x, y, self.z[self.storeys.index(storey) + int(down)] - below])

    def length(self, line, storey):
        _kind, i, j, down = self.lines[line]
        return math.dist(self.place(i, storey, down), self.place(j, storey, 0))

    def size(self, area, storey):
        _kind, count, *rest = self.areas[area]
        corners = np.array(
            [self.place(p, storey, d) for p, d in zip(rest[: int(count)], rest[int(count) :], strict=True)]
        )
        return np.linalg.norm(np.cross(corners, np.roll(corners, 1, axis=0)).sum(axis=0)) / 2

    def loads(self):
        found = defaultdict(float)
        for keyword in ("POINTLOAD", "LINELOAD", "AREALOAD"):
            for name, storey, *words in self.rows[keyword]:
                own = dict(zip(words[::2], words[1::2], strict=True))
                if keyword == "POINTLOAD":
                    weight = -float(own.get("FZ", 0))
                elif own["TYPE"] == "TRAPF":
                    w1, w2, start, end = (float(own[key]) for key in ("FSTART", "FEND", "RDSTART", "RDEND"))
                    weight = (w1 + w2) / 2 * (end - start) * self.length(name, storey)
                else:
                    weight = float(own["FVAL"]) * (self.length if keyword == "LINELOAD" else self.size)(name, storey)
                found[storey, own["LC"]] += weight * self.kN
        return found

    def own_weights(self):
        """By storey: with the beams over their whole length, and that of the beams alone."""
        found, of_beams, materials = defaultdict(float), defaultdict(float), self.keys("MATERIAL")
        sections = self.keys("FRAMESECTION") | self.keys("SHELLPROP")
        for keyword in ("LINEASSIGN", "AREAASSIGN"):
            for (name, storey), own in self.keys(keyword, 2).items():
                if not (section := sections.get(own.get("SECTION"))):
                    continue
                material = materials[section.get("MATERIAL") or section["CONCMATERIAL"]]
                unit = float(material.get("W") or material["WEIGHTPERVOLUME"]) * self.kN
                unit *= float(section.get("WMOD", 1)) * float(own.get("PROPMODW", 1))
                if keyword == "AREAASSIGN":
                    sizes = (section.get(key) for key in ("SLABTHICKNESS", "WALLTHICKNESS", "TM", "DECKSLABDEPTH"))
                    found[storey] += unit * float(next(filter(None, sizes))) * self.size(name, storey)
                else:
                    weight = unit * float(section["D"]) * float(section["B"]) * self.length(name, storey)
                    found[storey] += weight
                    of_beams[storey] += weight * (self.lines[name][0] == "BEAM")
        return found, of_beams


@pytest.mark.parametrize(
    ("name", "weighing"),
    [("five-storeys", "DEAD"), ("shop-N-mm", "Dead"), ("plane-v9", ""), ("tower-v9", "DL"), ("walls-2015", "DEAD")],
)
def test_the_weights_are_the_records_sums_and_the_reactions_carry_them(name, weighing):
    records, imported = Records(name), model(name)
    origin, loads, (own, of_beams) = origin_of(imported.project, name), records.loads(), records.own_weights()
    # A lintel holds the sill of the storey above, and so moves weight from storey to storey.
    groups = [records.storeys] if name == "walls-2015" else [[storey] for storey in records.storeys]
    for storeys in groups:
        for case in {*origin.weighty_cases, *(case for _storey, case in loads)}:
            found = sum(origin.weights.get(storey, {}).get(case, 0) for storey in storeys)
            whole = sum(loads[storey, case] + own[storey] * (case == weighing) for storey in storeys)
            within_columns = 0.25 * sum(of_beams[storey] for storey in storeys) * (case == weighing)
            assert whole - within_columns - 0.01 <= found <= whole + 0.01, (storeys, case)
    analyses = analyses_of(imported.project, name, lambda _share: None)
    for case in origin.weighty_cases:
        response = analyses.under(None, lambda _share: None).first_order(case_loading(analyses.structure, case))
        total = sum(by_case[case] for by_case in origin.weights.values())
        assert response.reactions[:, 2].sum() == pytest.approx(total, rel=1e-3)
        assert np.abs(response.displacements[:, 2]).max() < 0.15


def test_a_steel_frame_of_sap2000():
    imported = import_model(outside_data("models/steel-frame.s2k"))
    assert all(section.given for section in imported.project.sections.values())
    # 0.02 kgf/cm² on the first floor's 15 x 10 m, and 0.005 on the second's.
    live = [each["LIVE"] for each in origin_of(imported.project, "steel-frame").weights.values()]
    assert live == pytest.approx([0.005 * 150 * 98.0665, 0.02 * 150 * 98.0665], rel=1e-4)
    assert imported.project.run("modes").modes.mass_ratios[:, :2].sum(axis=0) == pytest.approx([1, 1])
