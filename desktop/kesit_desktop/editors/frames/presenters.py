"""The drawings, plots and tables of a frame's analyses and earthquake loads."""

import numpy as np

from kesit.calculations.frames.analysis_result import REACTIONS, FrameForces
from kesit.calculations.frames.analysis_sheet import shown_freedoms
from kesit.calculations.frames.earthquake_result import LateralChecks, drift_chart, spectrum_chart, storey_chart
from kesit.calculations.frames.lateral_loads import LateralLoad
from kesit.calculations.frames.modal import ModalResult
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.progress import Progress
from kesit.frames.diagrams import UNITS, force_names, force_values
from kesit.frames.model import FREEDOMS
from kesit.frames.response import Response
from kesit.sheets.chart import Chart
from kesit_desktop.editors.presenter import Choice, Presenter, verdict_cell
from kesit_desktop.plots.frame_overlay import FrameOverlay
from kesit_desktop.widgets.result_table import ResultRows, Value

_DISPLACEMENTS, _REACTIONS, _BUCKLING = 1, 2, 3


def ready(response: Response) -> Response:
    """With its stations found here, on the worker, and not when it is drawn."""
    assert len(response.stations.s)
    return response


class AnalysisPresenter(Presenter):
    tables = (N_("Member forces"), N_("Displacements"), N_("Reactions"), N_("Buckling"))

    def rows(self, result: FrameForces, choice: Choice) -> ResultRows:
        response, structure = result.response, result.response.structure
        freedoms = list(shown_freedoms(response))
        if choice.table == _BUCKLING:
            return ResultRows([(_("Buckling factor"), 3)], [[result.buckling_factor]])
        if choice.table == _DISPLACEMENTS:
            header, names, values = _("Node"), structure.node_names, 1e3 * response.displacements[:, freedoms]
            columns = [(f"{FREEDOMS[k]} ({'mm' if k < 3 else 'mrad'})", 3) for k in freedoms]
        elif choice.table == _REACTIONS:
            header, names = _("Node"), [*structure.frame.supports]
            values = response.reactions[[structure.node_index[name] for name in names]][:, freedoms]
            columns = [(f"{REACTIONS[k]} ({'kN' if k < 3 else 'kNm'})", 2) for k in freedoms]
        else:
            header, names, forces = _("Member"), structure.member_names, force_names(structure.frame.plane)
            at_ends = (
                force_values(response, response.end_forces[:, end], np.s_[:], name) for end in (0, 1) for name in forces
            )
            values = np.column_stack((result.greatest_moments, *at_ends))
            decimals = 2 if np.abs(values).max() > 5 else 4
            headers = ["|M|max (kNm)", *(f"{name},{end} ({UNITS[name]})" for end in "ij" for name in forces)]
            columns = [(text, decimals) for text in headers]
        return ResultRows(
            [(header, None), *columns], [[name, *row] for name, row in zip(names, values.tolist(), strict=True)]
        )

    def overlay(self, result: FrameForces, choice: Choice) -> FrameOverlay:
        structure = result.response.structure
        if choice.table == _BUCKLING and result.buckled_shape:
            return FrameOverlay(response=ready(result.buckled_shape), normalised=True, caption=_("Buckled shape"))
        return FrameOverlay(
            response=ready(result.response),
            forces=True,
            loading=result.response.loading,
            members=() if choice.row is None else (structure.member_names[choice.row],),
            rows=structure.member_index,
        )


class ModalPresenter(Presenter):
    tables = (N_("Modes"),)

    def first_row(self, result: ModalResult) -> int:
        return 0

    def rows(self, result: ModalResult, choice: Choice) -> ResultRows:
        periods, shares = result.modes.periods, 100 * result.modes.mass_ratios[:, list(result.directions.values())]
        columns = [(_("Mode"), 0), ("T (s)", 4), ("f (Hz)", 3)]
        columns += [(f"{sign}M{name} (%)", 1) for sign in ("", "Σ") for name in result.directions]
        values = np.column_stack((np.arange(len(periods)) + 1, periods, 1 / periods, shares, shares.cumsum(axis=0)))
        return ResultRows(columns, values.tolist())

    def overlay(self, result: ModalResult, choice: Choice) -> FrameOverlay:
        mode = choice.row or 0
        caption = f"{_('Mode')} {mode + 1}: T = {show(result.modes.periods[mode], 3)} s"
        return FrameOverlay(response=ready(result.shape(mode)), normalised=True, caption=caption)


def _load_in_hand(result: LateralChecks, choice: Choice) -> LateralLoad:
    return result.loads[(choice.row or 0) // len(result.floors.weights)]


class EarthquakePresenter(Presenter):
    plots = (N_("Spectrum"), N_("Storey shears"), N_("Drift"), N_("Indicator θ"))
    tables = (N_("Storeys"),)

    def rows(self, result: LateralChecks, choice: Choice) -> ResultRows:
        floors, (drift_limit, theta_limit) = result.floors, result.code.limits()
        columns = [(_("Direction"), None), (_("Storey"), 0), ("H (m)", 2), ("w (kN)", 1), ("F (kN)", 2), ("V (kN)", 2)]
        columns += [("cδ Δ/h", 5), ("θ", 4), (_("Verdict"), None)]
        space = len(result.loads) > 1
        rows: list[list[Value]] = []
        fills = {}
        for load in result.loads:
            for n in reversed(range(len(floors.weights))):
                drift = None if load.checked_drifts is None else load.checked_drifts[n]
                holds = (drift or 0) <= drift_limit and load.thetas[n] <= theta_limit
                verdict = None
                if drift is not None or not holds:
                    verdict, fills[len(rows), 8] = verdict_cell(bool(holds))
                sizes = floors.heights[n], floors.weights[n], load.forces[n], load.shears[n], drift, load.thetas[n]
                twist = (load.torsion_ratios[n], load.offsets[n]) if space else ()
                rows.append([load.direction, n + 1, *sizes, verdict, *twist])
        return ResultRows([*columns, *([("ηb", 3), ("e (m)", 2)] if space else [])], rows, fills)

    def plot(self, result: LateralChecks, choice: Choice, progress: Progress) -> Chart:
        if choice.plot == 1:
            return storey_chart(result, _("Storey shears"), "V (kN)", [load.shears for load in result.loads])
        if choice.plot == 3:
            return storey_chart(
                result, _("Indicator θ"), "θ", [load.thetas for load in result.loads], result.code.limits()[1]
            )
        return drift_chart(result) if choice.plot else spectrum_chart(result)

    def overlay(self, result: LateralChecks, choice: Choice) -> FrameOverlay:
        case, response = next(iter(_load_in_hand(result, choice).responses.items()))
        return FrameOverlay(response=ready(response), loading=response.loading, caption=case)
