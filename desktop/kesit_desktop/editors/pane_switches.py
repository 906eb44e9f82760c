"""The buttons and keys that fold a tab's panes away, to give the drawing their room."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from kesit.core.i18n import N_, _
from kesit_desktop.appearance.icons import icon
from kesit_desktop.appearance.tokens import TIGHT
from kesit_desktop.preferences import Preferences
from kesit_desktop.widgets.folding import Pane
from kesit_desktop.widgets.styled import icon_button

# The icon while it shows, the icon while it is folded, the tip and the keys
_SWITCHES = {
    "list": ("list-tree", "list-plus", N_("Show or hide the list"), "Shift+F4"),
    "inputs": ("panel-left-close", "panel-left-open", N_("Show or hide the inputs"), "F4"),
    "table": ("panel-bottom-close", "panel-bottom-open", N_("Show or hide the table"), "F7"),
    "plots": ("panel-right-close", "panel-right-open", N_("Show or hide the plots"), "F8"),
}


class PaneSwitches(QWidget):
    """What is folded is remembered for each tab. Enlarging folds everything, and only for the moment."""

    def __init__(self, tab: QWidget, panes: Mapping[str, Pane], preferences: Preferences) -> None:
        super().__init__()
        self._panes, self._preferences, self._key = panes, preferences, type(tab).__name__
        self._folded, self._is_enlarged = preferences.folded_panes(self._key), False
        self.buttons: dict[str, QToolButton] = {}
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, TIGHT, 1)
        self.row.setSpacing(0)
        for name, (shown, _folded, text, keys) in _SWITCHES.items():
            button = self.buttons[name] = self._add(tab, icon_button(shown, _(text), keys), keys)
            button.clicked.connect(partial(self._toggle, name))
            button.setEnabled(panes[name].is_offered)
            panes[name].offer_changed.connect(button.setEnabled)
            panes[name].unfold_wanted.connect(button.click)
        self.enlarge = self._add(tab, icon_button("maximize-2", _("Enlarge the drawing, or go back"), "F11"), "F11")
        self.enlarge.clicked.connect(self._toggle_all)
        self._show()

    def _add(self, tab: QWidget, button: QToolButton, keys: str) -> QToolButton:
        self.row.addWidget(button)
        QShortcut(QKeySequence(keys), tab).activated.connect(button.click)
        return button

    def _toggle(self, name: str, _checked: bool = False) -> None:
        self._folded = self._folded - {name} if self._panes[name].is_folded else self._folded | {name}
        self._is_enlarged = False
        self._preferences.remember_folded_panes(self._key, self._folded)
        self._show()

    def _toggle_all(self) -> None:
        self._is_enlarged = not self._is_enlarged
        self._show()

    def _show(self) -> None:
        for name, (shown, folded, _text, _keys) in _SWITCHES.items():
            self._panes[name].set_folded(self._is_enlarged or name in self._folded)
            self.buttons[name].setIcon(icon(folded if self._panes[name].is_folded else shown))
        self.enlarge.setIcon(icon("minimize-2" if self._is_enlarged else "maximize-2"))
