"""The calculations of a frame as they appear on a building's plan. Their tables and plots are the frame's."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from kesit.calculations.column_design.result import ColumnDesignResult
from kesit.calculations.earthquake_loads.result import EarthquakeResult
from kesit.calculations.frame_analysis.result import AnalysisResult
from kesit.calculations.modal_analysis.result import ModalResult
from kesit.calculations.slenderness.result import SlendernessResult
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import percent, show
from kesit.core.verdicts import STATUS_WORDS
from kesit.design.columns.stages import Checked
from kesit.frames.response import MX, MY, VX, VY, N, Response
from kesit.sheets import styles
from kesit_desktop.editors.calculations.column_design.presenter import DesignPresenter
from kesit_desktop.editors.calculations.earthquake_loads.presenter import EarthquakePresenter
from kesit_desktop.editors.calculations.frame_analysis.presenter import AnalysisPresenter
from kesit_desktop.editors.calculations.modal_analysis.presenter import ModalPresenter
from kesit_desktop.editors.calculations.seismic_direction.presenter import finite
from kesit_desktop.editors.calculations.slenderness.presenter import SlendernessPresenter
from kesit_desktop.editors.presenter import Choice
from kesit_desktop.plots.plan_overlay import (
    FAILING,
    LACKING,
    PASSING,
    Layer,
    Mark,
    Paint,
    PlanOverlay,
    StoreyNote,
    graded,
    verdict_legend,
)

_DISPLACEMENTS, _REACTIONS = 1, 2  # Tables of an analysis
_CENTRES = 2  # A table of earthquake loads
_VERDICT_COLOURS = {"passes": PASSING, "declared": PASSING, "fails": FAILING, "error": FAILING}


def _by_member(response: Response, values: Array) -> Mapping[str, float]:
    """Without the rigid arms, whose forces are no member's."""
    members = response.structure.frame.members.items()
    return {name: value for (name, each), value in zip(members, values.tolist(), strict=True) if each.kind != "arm"}


def _movement(response: Response) -> Array:
    """Of each member's upper or last end, in plan."""
    return np.hypot(*response.displacements[response.structure.ends[:, 1], :2].T)


class EarthquakeOnPlan(EarthquakePresenter):
    def overlay(self, result: Any, choice: Choice) -> Any:
        levels = result.floors.levels[1:].tolist()
        shares: dict[str, Array] = {
            load.direction: load.checked_drifts / result.limits(load)[0]
            for load in result.loads
            if load.checked_drifts is not None
        }
        doubt = _("PROVISIONAL") if result.provisional else ""
        of_drift = doubt or (_(STATUS_WORDS["not_checked"]) if result.is_drift_open else "")
        layers = [self._against_limit(f"{_('Drift')} {name}", levels, each, of_drift) for name, each in shares.items()]
        for load in result.loads:
            thetas = load.thetas / result.limits(load)[1]
            layers.append(self._against_limit(f"θ {load.direction}", levels, thetas, doubt))
        row = {0: choice.row, _CENTRES: choice.detail}.get(choice.table)  # Each runs from the top down.
        return PlanOverlay(
            layers=layers,
            level=None if row is None else levels[-1 - row % len(levels)],
            marks=self._centres(result),
            notes=[self._note(result, n, z, shares) for n, z in enumerate(levels)],
            frame=super().overlay(result, choice),
        )

    @staticmethod
    def _against_limit(title: str, levels: list[float], shares: Array, doubt: str) -> Layer:
        """With a `doubt`, what is within the limit is amber, and has that word."""
        title, holds = _("{value} / limit").format(value=title), LACKING if doubt else PASSING
        paints = [
            Paint(holds if share <= 1 else FAILING, f"{title}: {percent(100 * share, 0)}") for share in shares.tolist()
        ]
        legend = [(holds, doubt or _("Within the limit")), (FAILING, _("FAILS"))]
        return Layer(title, {}, legend, dict(zip(levels, paints, strict=True)))

    @staticmethod
    def _note(result: EarthquakeResult, storey: int, z: float, shares: Mapping[str, Array]) -> StoreyNote:
        if not shares:
            ratios = (f"{load.direction} {show(load.drift_ratios[storey], 5)}" for load in result.loads)
            return StoreyNote(z, "?", f"Δ/h: {', '.join(ratios)}", styles.WARNING)
        worst = max(float(each[storey]) for each in shares.values())
        each = ", ".join(f"{name} {percent(100 * values[storey], 0)}" for name, values in shares.items())
        in_doubt = result.provisional or result.is_drift_open
        fill = styles.FAILS if worst > 1 else styles.WARNING if in_doubt else styles.PASSES
        return StoreyNote(z, percent(100 * worst, 0), _("Drift / limit: {each}").format(each=each), fill)

    @staticmethod
    def _centres(result: EarthquakeResult) -> list[Mark]:
        marks = []
        for floor in result.centres:
            if floor.mass:
                marks.append(Mark(floor.z, floor.mass, "mass", _("CM")))
            if floor.rigidity:
                marks.append(Mark(floor.z, floor.rigidity, "rigidity", _("CR")))
        return marks


class AnalysisOnPlan(AnalysisPresenter):
    def overlay(self, result: AnalysisResult, choice: Choice) -> Any:
        response, frame = result.response, super().overlay(result, choice)
        structure, ends = response.structure, response.end_forces
        axial = np.where(np.abs(ends[:, 0, N]) >= np.abs(ends[:, 1, N]), ends[:, 0, N], ends[:, 1, N])
        values = {
            "|M|max (kNm)": result.greatest_moments,
            _("|M| at the ends (kNm)"): np.hypot(ends[..., MX], ends[..., MY]).max(axis=1),
            _("|V| at the ends (kN)"): np.hypot(ends[..., VX], ends[..., VY]).max(axis=1),
        }
        # In a rigid floor the beams have no axial force.
        layers = [graded("N (kN)", {name: n for name, n in _by_member(response, axial).items() if abs(n) >= 0.5})]
        layers += [graded(title, _by_member(response, each)) for title, each in values.items()]
        layers.append(graded(_("Sway (mm)"), _by_member(response, 1e3 * _movement(response)), 1))
        overlay = PlanOverlay(
            layers=layers, rows=frame.rows, members=() if choice.table else frame.members, frame=frame
        )
        if choice.table in (_DISPLACEMENTS, _REACTIONS) and choice.detail is not None:
            names = list(structure.frame.supports) if choice.table == _REACTIONS else structure.node_names
            x, y, z = structure.frame.nodes[names[min(choice.detail, len(names) - 1)]]
            return replace(overlay, marks=[Mark(z, (x, y), "node")], level=z)
        return overlay


class ModesOnPlan(ModalPresenter):
    def overlay(self, result: ModalResult, choice: Choice) -> Any:
        frame = super().overlay(result, choice)
        assert frame.response
        moved = _movement(frame.response)
        shape = graded(_("Mode shape"), _by_member(frame.response, moved / (moved.max() or 1.0)), 2)
        return PlanOverlay(layers=[shape], frame=frame)


class SlendernessOnPlan(SlendernessPresenter):
    def overlay(self, result: SlendernessResult, choice: Choice) -> Any:
        frame = super().overlay(result, choice)
        columns = {name: result.columns[row] for name, row in frame.rows.items()}
        growth = {name: each.second_order / each.first_order for name, each in columns.items() if each.first_order > 0}
        faults = {name: Paint(FAILING) for name, each in columns.items() if each.faults}
        layers = [
            graded(f"{_('Second order')} (kNm)", {name: each.second_order for name, each in columns.items()}),
            graded(f"{_('Second order')} / {_('First order')}", growth, 2),
            graded("lk/i", {name: each.work.critical.slenderness for name, each in columns.items()}, 1),
        ]
        failing = [Layer(_("Verdict"), faults, [(FAILING, _("FAILS"))])] if faults else []
        return PlanOverlay(layers=failing + layers, rows=frame.rows, members=frame.members, frame=frame)


class ColumnsOnPlan(DesignPresenter):
    def overlay(self, result: ColumnDesignResult, choice: Choice) -> Any:
        verdicts = {}
        ratios = {row.name: ratio for row in result.rows if (ratio := finite(row.ratio)) is not None}
        for row in result.rows:
            colour = _VERDICT_COLOURS.get(row.verdict, LACKING)
            by_strength = isinstance(row, Checked) and row.rated is row.strength_check
            text = show(ratios[row.name], 2) if row.name in ratios and by_strength else ""
            verdicts[row.name] = Paint(LACKING if result.provisional and colour == PASSING else colour, text)
        designed = [row for row in result.rows if isinstance(row, Checked)]
        return PlanOverlay(
            layers=[
                Layer(_("Verdict"), verdicts, verdict_legend()),
                graded(_("Utilisation"), ratios, 2),
                graded("ρ (%)", {row.name: 100 * row.built.geometry.steel_ratio for row in designed}, 2),
            ],
            rows={row.name: number for number, row in enumerate(result.rows)},
            members=[] if choice.row is None else [result.rows[choice.row].name],
        )
