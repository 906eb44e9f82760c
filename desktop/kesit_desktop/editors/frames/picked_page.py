"""The inputs of the nodes and members that are picked in the drawing. An edit goes to all of them."""

from collections.abc import Callable
from itertools import pairwise
from typing import Annotated, Any

from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QVBoxLayout, QWidget

from kesit.core.i18n import N_, _
from kesit.core.schema import About, Input, Number
from kesit.frames import edits
from kesit.frames.model import FREEDOMS, SUPPORTS, Coordinate, Frame, Member, NodalLoad, held_freedoms
from kesit_desktop.plots.frame_view import Picked
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import tipped
from kesit_desktop.widgets.form import Form, titled

_COORDINATE_TIP = N_("Global coordinate; Z is up.")
_FREEDOM_LABELS = (
    N_("Movement along X"),
    N_("Movement along Y"),
    N_("Movement along Z"),
    N_("Rotation about X"),
    N_("Rotation about Y"),
    N_("Rotation about Z"),
)


class _Node(Input):
    x: Annotated[Coordinate, About(N_("Coordinate"), "X", "m", _COORDINATE_TIP)]
    y: Annotated[Coordinate, About(N_("Coordinate"), "Y", "m", _COORDINATE_TIP)]
    z: Annotated[Coordinate, About(N_("Coordinate"), "Z", "m", _COORDINATE_TIP)]
    held: Annotated[
        tuple[str, ...],
        About(
            N_("Support"),
            tip=N_("The freedoms that are held."),
            choices=dict(zip(FREEDOMS, _FREEDOM_LABELS, strict=True)),
        ),
    ]


class _Uniform(Input):
    w: Annotated[
        Number, About(N_("Uniform load"), "w", "kN/m", N_("Downwards, per metre of the member's whole length."))
    ]


class _SharedForm(Form):
    """Shows the first of several values, and commits only the fields that the engineer has edited."""

    def __init__(self, context: InputContext, change: Callable[[dict[str, Any], object], None]) -> None:
        self._edited_name = ""
        super().__init__(
            context, lambda value, gesture: change({self._edited_name: getattr(value, self._edited_name)}, gesture)
        )

    def _edited(self, name: str) -> None:
        self._edited_name = name
        super()._edited(name)


class PickedPage(QWidget):
    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        self._context, self._commit = context, commit
        self.frame, self.picked, self.case_name = Frame(), Picked(), ""
        self._start: tuple[object, Frame] = None, self.frame
        self.heading = QLabel(wordWrap=True)
        self.member, self.uniform = (
            _SharedForm(context, self._members_edited),
            _SharedForm(context, self._uniform_edited),
        )
        self.node, self.nodal = _SharedForm(context, self._nodes_edited), _SharedForm(context, self._nodal_edited)
        self.join = tipped(QPushButton(_("Join")), _("Add members between the picked nodes, in the order of picking."))
        self.remove = tipped(QPushButton(_("Delete")), _("Delete what is picked, with its loads."))
        self.join.clicked.connect(self._join)
        self.remove.clicked.connect(self.delete)
        self._boxes = {form: titled("", form) for form in (self.member, self.uniform, self.node, self.nodal)}
        top = QHBoxLayout()
        top.addWidget(self.heading, 1)
        top.addWidget(self.join)
        top.addWidget(self.remove)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        for box in self._boxes.values():
            column.addWidget(box)

    def forget(self) -> None:
        for form in self._boxes:
            form.forget()

    def show_picked(self, frame: Frame, picked: Picked, case_name: str) -> None:
        if (picked, case_name) != (self.picked, self.case_name):
            self.forget()
        self.frame, self.picked, self.case_name = frame, picked, case_name
        case, names = frame.load_cases.get(case_name), [*picked.members, *picked.nodes]
        shown: dict[Form, Input | None] = dict.fromkeys(self._boxes)
        for name in picked.members[:1]:
            shown[self.member] = frame.members[name]
            shown[self.uniform] = case and _Uniform(w=case.uniform.get(name, 0.0))
        for name in picked.nodes[:1]:
            (x, y, z), held = frame.nodes[name], held_freedoms(frame.supports.get(name, ""))
            shown[self.node] = _Node(x=x, y=y, z=z, held=held)
            shown[self.nodal] = case and case.nodal.get(name, NodalLoad())
        hidden = [*(("i", "j") if len(picked.members) > 1 else ()), *(("y", "Fy", "Mx", "Mz") if frame.plane else ())]
        loads = _("Load case {name}").format(name=case_name)
        for (form, box), title in zip(self._boxes.items(), (_("Member"), loads, _("Node"), loads), strict=True):
            form.show_value(shown[form], hidden)
            box.setTitle(title.replace("&", "&&"))
            box.setVisible(shown[form] is not None)
        many = _("Members: {members}, nodes: {nodes}. An edit changes them all.")
        text = many.format(members=len(picked.members), nodes=len(picked.nodes)) if len(names) > 1 else "".join(names)
        self.heading.setText(
            text or _("Click a node or a member in the drawing. Ctrl+click and Ctrl+drag pick several.")
        )
        self.join.setVisible(len(picked.nodes) > 1)
        self.remove.setVisible(bool(picked))

    def delete(self) -> None:
        # A box round some members also holds their nodes, which other members may still need.
        nodes = () if self.picked.members else self.picked.nodes
        self._commit(edits.without(self.frame, set(nodes), self.picked.members), None)

    def _join(self) -> None:
        members = dict(self.frame.members)
        joined = {frozenset((member.i, member.j)) for member in members.values()}
        section = next(iter([*self.frame.section_names()[::-1], *self._context.names("section")]), "?")
        for i, j in pairwise(self.picked.nodes):
            if frozenset((i, j)) not in joined:
                members[edits.unused_name("M", members)] = Member(i=i, j=j, section=section)
        self._commit(self.frame.replace(members=members), None)

    def _members_edited(self, changes: dict[str, Any], gesture: object) -> None:
        edited = {name: self.frame.members[name].replace(**changes) for name in self.picked.members}
        self._commit(self.frame.replace(members={**self.frame.members, **edited}), gesture)

    def _uniform_edited(self, changes: dict[str, Any], gesture: object) -> None:
        loads = {**self.frame.load_cases[self.case_name].uniform, **dict.fromkeys(self.picked.members, changes["w"])}
        self._commit(
            edits.with_case(self.frame, self.case_name, uniform={k: w for k, w in loads.items() if w}), gesture
        )

    def _nodal_edited(self, changes: dict[str, Any], gesture: object) -> None:
        loads, none = dict(self.frame.load_cases[self.case_name].nodal), NodalLoad()
        loads |= {name: loads.get(name, none).replace(**changes) for name in self.picked.nodes}
        acting = {name: load for name, load in loads.items() if load != none}
        self._commit(edits.with_case(self.frame, self.case_name, nodal=acting), gesture)

    def _nodes_edited(self, changes: dict[str, Any], gesture: object) -> None:
        # Each keystroke starts from the frame before the first, so that a floor on its way past another stays itself.
        if gesture is None or gesture is not self._start[0]:
            self._start = gesture, self.frame
        frame, nodes = self._start[1], self.picked.nodes
        if "held" in changes:
            support = next(
                (key for key, held in SUPPORTS.items() if held == changes["held"]), " ".join(changes["held"])
            )
            supports = {**frame.supports, **dict.fromkeys(nodes, support)}
            self._commit(frame.replace(supports={name: each for name, each in supports.items() if each}), gesture)
        else:
            moved = {n: tuple(map(changes.get, "xyz", frame.nodes[n])) for n in nodes}
            self._commit(edits.with_nodes(frame, {**frame.nodes, **moved}), gesture)
