"""The inputs of the nodes and members that are picked in the drawing. An edit goes to all of them."""

from itertools import pairwise
from typing import Annotated

from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from kesit.core.i18n import N_, _
from kesit.core.schema import About, Input, Number
from kesit.frames import edits
from kesit.frames.model import FREEDOMS, SUPPORTS, Coordinate, Frame, Member, NodalLoad, held_freedoms
from kesit_desktop.plots.frame_view import Picked
from kesit_desktop.widgets.context import Commit, InputContext
from kesit_desktop.widgets.fields import PlainLabel, shortened, tipped
from kesit_desktop.widgets.form import titled
from kesit_desktop.widgets.refusals import Place
from kesit_desktop.widgets.shared_form import SharedForm

_COORDINATE_TIP = N_("Global coordinate; Z is up.")
_FREEDOM_LABELS = (
    N_("Translation along X"),
    N_("Translation along Y"),
    N_("Translation along Z"),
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
            tip=N_("The restrained degrees of freedom."),
            choices=dict(zip(FREEDOMS, _FREEDOM_LABELS, strict=True)),
        ),
    ]


class _Uniform(Input):
    w: Annotated[
        Number, About(N_("Uniform load"), "w", "kN/m", N_("Downwards, per metre of the member's whole length."))
    ]


def without_picked(frame: Frame, picked: Picked) -> Frame:
    # A box round some members also holds their nodes, which other members may still need.
    return edits.without(frame, set(() if picked.members else picked.nodes), picked.members)


def _node(frame: Frame, name: str) -> _Node:
    x, y, z = frame.nodes[name]
    return _Node(x=x, y=y, z=z, held=held_freedoms(frame.supports.get(name, "")))


class PickedPage(QWidget):
    def __init__(self, context: InputContext, commit: Commit) -> None:
        super().__init__()
        self._context, self._commit = context, commit
        self.frame, self.picked, self.case_name = Frame(), Picked(), ""
        self._start: tuple[object, Frame] = None, self.frame
        self._place = context.refusals.place(None)
        self.heading = PlainLabel()
        self.member, self.uniform = (
            SharedForm(context, self._members_edited),
            SharedForm(context, self._uniform_edited),
        )
        self.node, self.nodal = SharedForm(context, self._nodes_edited), SharedForm(context, self._nodal_edited)
        self.join = tipped(
            QPushButton(_("Join")), _("Add members between the selected nodes, in the order of selection.")
        )
        self.remove = tipped(QPushButton(_("Delete")), _("Delete the selection, with its loads."))
        self.sections = QMenu(self.join)
        self.sections.triggered.connect(lambda action: self._join(action.data()))
        self.join.setMenu(self.sections)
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

    def attach(self, place: Place) -> None:
        self._place = place

    def show_picked(self, frame: Frame, picked: Picked, case_name: str) -> None:
        self.frame, self.picked, self.case_name = frame, picked, case_name
        case, names = frame.load_cases.get(case_name), [*picked.members, *picked.nodes]
        place = self._place / (picked.nodes, picked.members)
        self.member.attach(place / "" / "member")
        self.node.attach(place / "" / "node")
        self.uniform.attach(place / case_name / "uniform")
        self.nodal.attach(place / case_name / "nodal")
        shown: dict[SharedForm, dict[str, Input]] = {
            self.member: {name: frame.members[name] for name in picked.members},
            self.uniform: {name: _Uniform(w=case.uniform.get(name, 0.0)) for name in picked.members} if case else {},
            self.node: {name: _node(frame, name) for name in picked.nodes},
            self.nodal: {name: case.nodal.get(name, NodalLoad()) for name in picked.nodes} if case else {},
        }
        hidden = [*(("i", "j") if len(picked.members) > 1 else ()), *(("y", "Fy", "Mx", "Mz") if frame.plane else ())]
        loads = _("Load case {name}").format(name=shortened(case_name, 24))
        for (form, box), title in zip(self._boxes.items(), (_("Member"), loads, _("Node"), loads), strict=True):
            form.show_values(shown[form], hidden)
            box.setTitle(title.replace("&", "&&"))
            box.setVisible(bool(shown[form]))
        many = _("Members: {members}, nodes: {nodes}. An edit changes them all.")
        text = many.format(members=len(picked.members), nodes=len(picked.nodes)) if len(names) > 1 else "".join(names)
        self.heading.setText(
            text or _("Click a node or a member in the drawing. Ctrl+click and Ctrl+drag select several.")
        )
        self.join.setVisible(len(picked.nodes) > 1)
        self.remove.setVisible(bool(picked))
        self._offer_sections(self._context.names("section"))

    def _offer_sections(self, names: list[str]) -> None:
        """For the members that Join adds: Kesit does not choose their section."""
        self.join.setEnabled(bool(names))
        if names != [action.data() for action in self.sections.actions()]:
            self.sections.clear()
            for name in names:
                self.sections.addAction(shortened(name).replace("&", "&&")).setData(name)

    def delete(self) -> None:
        self._commit(without_picked(self.frame, self.picked), None)

    def _join(self, section: str) -> None:
        members = dict(self.frame.members)
        joined = {frozenset((member.i, member.j)) for member in members.values()}
        for i, j in pairwise(self.picked.nodes):
            if frozenset((i, j)) not in joined:
                members[edits.unused_name("M", members)] = Member(i=i, j=j, section=section)
        self._commit(self.frame.replace(members=members), None)

    def _members_edited(self, edited: dict[str, Member], gesture: object) -> None:
        self._commit(self.frame.replace(members={**self.frame.members, **edited}), gesture)

    def _uniform_edited(self, edited: dict[str, _Uniform], gesture: object) -> None:
        loads = {**self.frame.load_cases[self.case_name].uniform, **{name: each.w for name, each in edited.items()}}
        acting = {name: w for name, w in loads.items() if w}
        self._commit(edits.with_case(self.frame, self.case_name, uniform=acting), gesture)

    def _nodal_edited(self, edited: dict[str, NodalLoad], gesture: object) -> None:
        loads, none = {**self.frame.load_cases[self.case_name].nodal, **edited}, NodalLoad()
        acting = {name: load for name, load in loads.items() if load != none}
        self._commit(edits.with_case(self.frame, self.case_name, nodal=acting), gesture)

    def _nodes_edited(self, edited: dict[str, _Node], gesture: object) -> None:
        # Each keystroke starts from the frame before the first, so that a floor on its way past another stays itself.
        if gesture is not self._start[0]:
            self._start = gesture, self.frame
        frame, named = self._start[1], {held: key for key, held in SUPPORTS.items()}
        supports = dict(frame.supports)
        for name, node in edited.items():
            if node.held != held_freedoms(supports.get(name, "")):
                supports[name] = named.get(node.held, " ".join(node.held))
        frame = edits.with_nodes(frame, {**frame.nodes, **{name: (n.x, n.y, n.z) for name, n in edited.items()}})
        self._commit(frame.replace(supports={name: each for name, each in supports.items() if each}), gesture)
