"""The tables and plots of a frame's analysis."""

import numpy as np

from kesit.calculations.frame_analysis.result import REACTIONS, AnalysisResult
from kesit.calculations.frame_analysis.sheet import shown_freedoms
from kesit.core.i18n import N_, _
from kesit.frames.diagrams import UNITS, force_names, force_values
from kesit.frames.model import FREEDOMS
from kesit.frames.response import Response
from kesit_desktop.editors.presenter import Choice, Presenter
from kesit_desktop.plots.frame_overlay import FrameOverlay
from kesit_desktop.widgets.result_table import ResultRows

_DISPLACEMENTS, _REACTIONS, _BUCKLING = 1, 2, 3


def ready(response: Response) -> Response:
    """With its stations found here, on the worker, and not when it is drawn."""
    assert len(response.stations.s)
    return response


class AnalysisPresenter(Presenter):
    tables = (N_("Member forces"), N_("Displacements"), N_("Reactions"), N_("Buckling"))

    def rows(self, result: AnalysisResult, choice: Choice) -> ResultRows:
        response, structure = result.response, result.response.structure
        freedoms = list(shown_freedoms(response))
        if choice.table == _BUCKLING:
            return ResultRows([(_("Buckling factor"), 3)], [[result.buckling_factor]])
        if choice.table == _DISPLACEMENTS:
            columns = [(f"{FREEDOMS[k]} ({'mm' if k < 3 else 'mrad'})", 3) for k in freedoms]
            moved = zip(structure.node_names, result.known(1e3 * response.displacements), strict=True)
            return ResultRows(
                [(_("Node"), None), *columns], [[name, *(row[k] for k in freedoms)] for name, row in moved]
            )
        if choice.table == _REACTIONS:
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

    def overlay(self, result: AnalysisResult, choice: Choice) -> FrameOverlay:
        structure = result.response.structure
        if choice.table == _BUCKLING and result.buckled_shape:
            return FrameOverlay(response=ready(result.buckled_shape), normalised=True, caption=_("Buckled shape"))
        return FrameOverlay(
            response=ready(result.response),
            forces=True,
            caption=_("Modal magnitudes with the signs of static forces") if result.is_modal else "",
            loading=result.response.loading,
            members=() if choice.row is None else (structure.member_names[choice.row],),
            rows=structure.member_index,
        )
