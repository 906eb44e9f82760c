"""The exact steel over all earthquake directions, and the shortcuts that stand in for it.

In the shortcuts every force takes either sign, as in Elçi's paper. His k exists only within the range of his table.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from kesit.codes import elci
from kesit.core.formula import Array, Indices
from kesit.core.i18n import N_, _
from kesit.core.numbers import percent
from kesit.sections.directions import load_at, worst_directions
from kesit.sections.many import Sections
from kesit.sections.shapes import Rectangle

RULE_LABELS = {
    "exact": N_("Exact, over all directions"),
    "percent_30": N_("30 % rule"),
    "percent_40": N_("40 % rule"),
    "srss_30": N_("SRSS with 0.30"),
    "srss_35": N_("SRSS with 0.35"),
    "srss_40": N_("SRSS with 0.40"),
    "keskinkilicyan": N_("Keskinkılıçyan"),
    "srss_35_k": N_("SRSS with 0.35, times k"),
}
SIGNS = np.array(list(product((1.0, -1.0), repeat=3)))
_UNSAFE = -0.005  # An error smaller than this is within the rounding of a design.


def _percent(share: float) -> Callable[[Array, Array], list[Array]]:
    return lambda x, y: [x + share * y, share * x + y]


def _keskinkilicyan(x: Array, y: Array) -> list[Array]:
    """The 30 % rule, with 0.55 on the axis that the leading earthquake bends the less. Either may give Mx."""
    (x_Mx, x_My), (y_Mx, y_My) = (np.split(each[..., 1:], 2, axis=-1) for each in (x, y))
    lead = x_Mx * y_My - x_My * y_Mx
    x_gives_Mx = np.where(lead == 0, (x_Mx >= y_Mx) & (x_My >= y_My), lead > 0)
    about_x, about_y = np.where(x_gives_Mx, x, y), np.where(x_gives_Mx, y, x)
    return [(about_x + 0.3 * about_y) * (1, 1, 0.55), (0.3 * about_x + about_y) * (1, 0.55, 1)]


def _srss(share: float) -> Callable[[Array, Array], list[Array]]:
    return lambda x, y: [np.hypot(x, y) * (1, 1, share), np.hypot(x, y) * (1, share, 1)]


# From the sizes of N, Mx and My under X and under Y: the rule's two cases. Each force then takes either sign.
RULES = {
    "percent_30": _percent(0.3),
    "percent_40": _percent(0.4),
    "srss_30": _srss(0.3),
    "srss_35": _srss(0.35),
    "srss_40": _srss(0.4),
    "keskinkilicyan": _keskinkilicyan,
}


@dataclass(frozen=True, eq=False)
class DirectionStudy:
    """Loads are N, Mx and My, in N and N·mm. A ratio is infinite if no steel will do, and absent if it has no k."""

    gravity: Array
    along_x: Array
    along_y: Array
    critical_angle: float
    ratios: Mapping[str, float]
    loads: Mapping[str, Array]
    """The load that governs each rule."""
    k: float | None

    @property
    def half_turn(self) -> bool:
        """Whether opposite directions give opposite moments and nothing else."""
        return not (self.gravity[1:].any() or self.along_x[0] or self.along_y[0])

    def error(self, rule: str) -> float | None:
        ratio, exact = self.ratios.get(rule), self.ratios["exact"]
        return ratio / exact - 1 if ratio is not None and np.isfinite(ratio) and 0 < exact < np.inf else None

    def unsafe(self, rule: str) -> bool:
        return self.ratios.get(rule, np.inf) < self.ratios["exact"] * (1 + _UNSAFE)

    def to_json(self) -> dict[str, Any]:
        ratios = {rule: self.ratios.get(rule, np.inf) for rule in RULE_LABELS}
        return {
            "rho": {rule: ratio if np.isfinite(ratio) else None for rule, ratio in ratios.items()},
            "critical_angle": self.critical_angle,
            "k": self.k,
            "errors": {rule: self.error(rule) for rule in RULE_LABELS if rule != "exact"},
            "unsafe": [rule for rule in RULE_LABELS if self.unsafe(rule)],
        }


def _distinct_rows(rows: Array) -> tuple[Array, Indices]:
    """And the place of each row among them. `np.unique` takes several times as long."""
    order = np.lexsort(rows.T[::-1])
    ordered, is_new, index = rows[order], np.ones(len(rows), dtype=bool), np.empty(len(rows), dtype=np.intp)
    is_new[1:] = (ordered[1:] != ordered[:-1]).any(axis=1)
    index[order] = np.cumsum(is_new) - 1
    return ordered[is_new], index


def ratios_of(sections: Sections, which: Indices, loads: Array) -> Array:
    """The required steel for an array of loads per entry of `which`. Repeated loads are solved once."""
    flat = np.column_stack((np.repeat(which, loads[0].size // 3 if len(loads) else 0), loads.reshape(-1, 3)))
    symmetric = np.array([each.geometry.doubly_symmetric for each in sections.sections])[flat[:, 0].astype(int)]
    flat[symmetric, 2:] = np.abs(flat[symmetric, 2:])
    distinct, index = _distinct_rows(np.asarray(flat + 0.0, dtype=float))
    ratios = sections.required_ratios(distinct[:, 0].astype(np.intp), *distinct[:, 1:].T)
    return np.maximum(ratios, 0)[index].reshape(loads.shape[:-1])


def study_directions(
    sections: Sections, which: Indices, strengths: Sequence[float], gravity: Array, along_x: Array, along_y: Array
) -> list[DirectionStudy]:
    """`strengths` are the fck of each study, for the table of k."""
    angles, exact = worst_directions(
        lambda searches, loads: sections.required_ratios(which[searches], *loads.T), gravity, along_x, along_y
    )
    sizes = np.array([rule(np.abs(along_x), np.abs(along_y)) for rule in RULES.values()]).transpose(2, 0, 1, 3)
    loads = (gravity[:, None, None, None] + sizes[..., None, :] * SIGNS).reshape(len(which), len(RULES), -1, 3)
    ratios = ratios_of(sections, which, loads)
    studies = []
    for index, section in enumerate(which):
        worst, geometry = ratios[index].argmax(axis=1), sections.sections[section].geometry
        found = {"exact": max(float(exact[index]), 0.0)} | dict(
            zip(RULES, ratios[index].max(axis=1).tolist(), strict=True)
        )
        governing = {rule: loads[index, number, worst[number]] for number, rule in enumerate(RULES)}
        forces = gravity[index], along_x[index], along_y[index]
        governing["exact"] = load_at(*forces, angles[index])
        k, shape = None, geometry.section.shape
        if isinstance(shape, Rectangle):
            level = gravity[index, 0] / (geometry.region.area * strengths[index])
            k = elci.k(found["srss_35"], level, max(shape.b / shape.h, shape.h / shape.b))
        if k is not None:
            found["srss_35_k"] = k * found["srss_35"]
        study = DirectionStudy(*forces, float(np.degrees(angles[index])), found, governing, k)
        folded = study.half_turn and geometry.doubly_symmetric
        studies.append(replace(study, critical_angle=study.critical_angle % 180) if folded else study)
    return studies


def study_warnings(study: DirectionStudy, fck: float, fyk: float) -> list[str]:
    warnings = []
    if study.k is None:
        warnings.append(
            _(
                "The table of k does not apply: it covers rectangles with 1 to 4 % steel, "
                "N/(b h fck) of 0.1 to 0.5, and h/b up to 7."
            )
        )
    elif (fck, fyk) != (25, 420):
        warnings.append(_("The table of k was found for C25 and S420, not for these materials."))
    if study.k is not None and not study.half_turn:
        warnings.append(_("The table of k was found without gravity moments and without the earthquake's axial force."))
    errors = ((rule, study.error(rule)) for rule in RULE_LABELS if study.unsafe(rule))
    unsafe = [
        _(RULE_LABELS[rule]) + ("" if error is None else f" ({percent(100 * error, 1)})") for rule, error in errors
    ]
    if unsafe:
        warnings.append(
            _("These approximate rules give too little steel here: {rules}.").format(rules="; ".join(unsafe))
        )
    return warnings
