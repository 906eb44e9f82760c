"""Another description of the same structure changes no verdict, and no number by more than its tolerance."""

import re
from functools import cache

import numpy as np
import pytest

from support import irregular

EXACT = 2e-3  # The searches and the iterations stop at about a tenth of this.
# Cutting a member gives its modes more shapes, and lets its axial force and its hinges vary along it.
CUT = {"earthquake": EXACT, "modes": 0.02, "slenderness": 0.01, "design": 0.01, "pushover": 0.05}


def _earthquake(found, built):
    for first, axis in zip("X" if built.plane else "XY", built.along, strict=False):
        for key in ("rayleigh_period", "base_shear", "top_force"):
            yield (first, key), found[axis][key]
        yield from (((first, key), found[axis].get(key)) for key in ("dominant_period", "beta_tE", "wall_share"))
        for n, storey in enumerate(found[axis]["storeys"]):
            yield from (((first, n, key), value) for key, value in storey.items())


def _modes(found, _built):
    yield from enumerate(found["periods"])


def _slenderness(found, built):
    for name, column in found["columns"].items():
        for key in ("storey", "sway", "ln", "k", "Nk", "Nd", "first_order", "second_order", "magnification"):
            yield (built.first_name(name), key), column[key]


def _design(found, built):
    """A check's key names an axis of the section, so the two of each kind are compared as a pair."""
    for row in found["rows"]:
        name, pairs = built.first_name(row["name"]), {}
        yield from (((name, key), row[key]) for key in ("verdict", "utilisation", "end_zone_length"))
        for check in row["checks"]:
            pairs.setdefault(re.sub(r"(?<=[V_])[xybh](?=_|$)", "", check["check"]), []).append(check)
        for kind, checks in pairs.items():
            yield (name, kind, "verdicts"), " ".join(sorted(check["verdict"] for check in checks))
            for key in ("demand", "limit"):
                values = sorted(check[key] for check in checks if check[key] is not None)
                yield from (((name, kind, key, n), value) for n, value in enumerate(values))


def _pushover(found, _built):
    yield from ((key, found[key]) for key in ("level", "period", "target_displacement", "peak_base_shear", "height"))


FIGURES = {
    "earthquake": _earthquake,
    "modes": _modes,
    "slenderness": _slenderness,
    "design": _design,
    "pushover": _pushover,
}


def figures(built, method="equivalent"):
    project, found = irregular.project(built, {"method": method}), {}
    for name in ("earthquake", "design") if method == "modal" else project.calculations:
        result = project.run(name).to_json()
        found[name] = dict(FIGURES[name.split()[0]](result, built))
        found[name]["ok"] = result["ok"]
        found[name]["clauses"] = sorted({(each["clause"], each["status"]) for each in result["clauses"]})
    return found


@cache
def first_figures(seed, plane, method):
    return figures(irregular.irregular(seed, plane), method)


def differences(seed, plane, redescribe, method="equivalent"):
    built = redescribe(irregular.irregular(seed, plane), np.random.default_rng(seed))
    for name, found in figures(built, method).items():
        expected = first_figures(seed, plane, method)[name]
        tolerance = CUT[name.split()[0]] if redescribe in (irregular.split, irregular.with_stubs) else EXACT
        for key in expected.keys() | found.keys():
            old, new = expected.get(key), found.get(key)
            if new != (pytest.approx(old, rel=tolerance, abs=1e-6) if isinstance(old, float) else old):
                yield name, key, old, new


@pytest.mark.parametrize(
    ("seed", "plane", "redescribe"),
    [
        (seed, plane, redescribe)
        for seed in range(3)
        for plane in (True, False)
        for redescribe in irregular.REDESCRIPTIONS
        if not (plane and redescribe is irregular.turned)
    ],
)
def test_another_description_changes_nothing(seed, plane, redescribe):
    assert list(differences(seed, plane, redescribe)) == []


@pytest.mark.parametrize("redescribe", irregular.REDESCRIPTIONS)
@pytest.mark.parametrize("seed", range(3))
def test_nor_does_it_under_the_modal_method(seed, redescribe):
    plane = seed == 2 and redescribe is not irregular.turned
    assert list(differences(seed, plane, redescribe, "modal")) == []
