"""The frame's drawing under its choices of view, plane and content."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.frames.diagrams import force_names
from kesit.frames.layout import lay_out
from kesit.frames.model import Frame
from kesit_desktop.appearance.tokens import TIGHT
from kesit_desktop.plots.frame_overlay import FrameOverlay
from kesit_desktop.plots.frame_view import VIEWS, FrameView, Picked
from kesit_desktop.widgets.fields import ChoiceField, tipped


class FrameDrawing(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.canvas = FrameView()
        self._wanted: dict[object, str] = {}
        """What was last chosen to show, for each set of things on offer."""
        self._on_kinds = False
        self.view = tipped(ChoiceField(self._views), _("View"))
        self.cut = tipped(ChoiceField(self._cuts), _("The plane or floor to show"))
        self.content = tipped(ChoiceField(self._contents), _("Result to show"))
        self.names = tipped(QCheckBox(_("Names")), _("Show the names of nodes and members."))
        bar = self._bar = QHBoxLayout()
        bar.setSpacing(TIGHT)
        bar.setContentsMargins(TIGHT, 0, TIGHT, 0)
        for widget in (self.view, self.cut, self.content):
            widget.setMaximumWidth(170)
            bar.addWidget(widget)
        bar.addWidget(self.names)
        bar.addStretch(1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 2, 0, 0)
        column.setSpacing(2)
        column.addLayout(bar)
        column.addWidget(self.canvas, 1)
        self.view.edited.connect(lambda: self._look(self.view.value()))
        self.cut.edited.connect(self._cut_chosen)
        self.content.edited.connect(self._content_chosen)
        self.names.toggled.connect(self._refresh)

    def _views(self) -> Mapping[str, str]:
        return {"XZ": _("Elevation X-Z"), "YZ": _("Elevation Y-Z"), "XY": _("Plan"), "3D": _("Axonometric")}

    def _cuts(self) -> Mapping[Any, str]:
        axis = VIEWS[self.canvas.view][0]
        if axis is None:
            return {None: _("All")}
        places = np.unique(np.round(self.canvas.frame_layout.xyz[:, axis], 3) + 0.0).tolist()
        return {None: _("All"), **{place: f"{'XYZ'[axis]} = {show(place)} m" for place in places[:500]}}

    def _contents(self) -> Mapping[str, str]:
        """The last is shown at first."""
        overlay, found = self.canvas.overlay, {"kinds": _("Member types"), "model": _("Model")}
        if overlay.loading:
            found["loads"] = _("Loads")
        if overlay.response or overlay.motion is not None:
            found["deformed"] = _("Deformed shape")
        if overlay.forces:
            names = force_names(self.canvas.frame_layout.frame.plane)
            found |= {name: _("{force} diagram").format(force=name) for name in sorted(names, key="Mx".startswith)}
        return found

    def _look(self, view: str) -> None:
        self.canvas.look(view)
        cuts = list(self._cuts())
        self.canvas.cut = cuts[-1] if view == "XY" else None
        self._refresh()

    def _cut_chosen(self) -> None:
        self.canvas.cut = self.cut.value()
        self._refresh()

    def _content_chosen(self) -> None:
        self._on_kinds = self.content.value() == "kinds"
        if not self._on_kinds:
            self._wanted[tuple(self._contents())] = self.content.value()
        self._refresh()

    def _refresh(self) -> None:
        canvas, contents = self.canvas, tuple(self._contents())
        # The kinds stay on show through edits and new results, so that they can be corrected one by one.
        canvas.showing = "kinds" if self._on_kinds else self._wanted.get(contents, contents[-1])
        canvas.named = self.names.isChecked()
        canvas.cut = canvas.cut if canvas.cut in self._cuts() else None
        for field, value in ((self.view, canvas.view), (self.cut, canvas.cut), (self.content, canvas.showing)):
            field.show_value(value)
            self._bar.setStretchFactor(field, field.width_needed())
        flat = canvas.frame_layout.frame.plane and canvas.view == "XZ"
        self.view.setVisible(not flat)
        self.cut.setVisible(not flat and canvas.view != "3D")
        canvas.rebuild()

    def show_frame(self, frame: Frame | None, outlines: Mapping[str, Array], other: bool) -> None:
        """`other` tells that this is another frame, and not an edit of the last. `outlines` are sections, in m."""
        canvas, frame = self.canvas, frame or Frame()
        before, canvas.outlines = canvas.frame_layout.frame, outlines
        if frame is before and not other:
            return
        canvas.frame_layout, canvas.overlay = lay_out(frame), FrameOverlay()
        nodes = tuple(name for name in canvas.picked.nodes if name in frame.nodes)
        members = tuple(name for name in canvas.picked.members if name in frame.members)
        canvas.picked = Picked() if other else Picked(nodes, members)
        if other or frame.plane != before.plane:
            self._look("XZ" if frame.plane else "3D")
        else:
            self._refresh()

    def show_overlay(self, overlay: FrameOverlay | None) -> None:
        layout, overlay = self.canvas.frame_layout, overlay or FrameOverlay()
        motion = overlay.response.displacements if overlay.response else overlay.motion
        fits = motion is None or len(motion) == len(layout.xyz)
        fits = fits and all(marker.member in layout.member_index for marker in overlay.markers)
        if overlay is not self.canvas.overlay:
            self.canvas.overlay = overlay if fits else FrameOverlay()
            self._refresh()
