"""The language and the colours of the whole application."""

from functools import cache

from PySide6.QtCore import QLibraryInfo, Qt, QTranslator
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from kesit.core.i18n import N_, set_language
from kesit.sheets.chart import BLUE, INK

THEMES = {"system": N_("As the system"), "light": N_("Light"), "dark": N_("Dark")}
LANGUAGE_NAMES = {"tr": "Türkçe", "en": "English"}

_Role = QPalette.ColorRole
_COLOURS = {  # Light, then dark
    _Role.Window: ("#F2F3F5", "#2B2E33"),
    _Role.Base: ("#FFFFFF", "#1E2024"),
    _Role.AlternateBase: ("#F6F8FA", "#26292E"),
    _Role.Highlight: ("#0B5C94", "#2F7FBF"),
    _Role.HighlightedText: ("#FFFFFF", "#FFFFFF"),
    _Role.PlaceholderText: ("#767676", "#9A9A9A"),
    _Role.Link: ("#0B5C94", "#7DBBEB"),
}


@cache
def _qt_turkish() -> QTranslator:
    """Qt's own texts: the buttons of its dialogs, and its context menus."""
    translator = QTranslator()
    translator.load("qtbase_tr", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    return translator


def apply_language(language: str) -> None:
    set_language(language)
    QApplication.removeTranslator(_qt_turkish())
    if language == "tr":
        QApplication.installTranslator(_qt_turkish())


def apply_theme(theme: str) -> None:
    hints = QApplication.styleHints()
    hints.setColorScheme(
        {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(theme, Qt.ColorScheme.Unknown)
    )
    dark = theme == "dark" or (theme != "light" and hints.colorScheme() == Qt.ColorScheme.Dark)
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    window = QColor(_COLOURS[_Role.Window][dark])
    palette = QPalette(window.lighter(125) if dark else window, window)
    for role, colours in _COLOURS.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(role, QColor("#E8E8E8" if dark else "#1A1A1A"))
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#8A8A8A"))
    QApplication.setPalette(palette)
    # Fusion outlines a tick box with a darker shade of the window's colour, which a dark window hides.
    boxes = QPalette(palette)
    if dark:
        boxes.setColor(_Role.Base, QColor("#5A606A"))
    own = dict.fromkeys(("QCheckBox", "QGroupBox"), boxes)
    # What lies in a group would take the group's colours.
    own |= dict.fromkeys(("QLineEdit", "QComboBox", "QAbstractScrollArea"), palette)
    for kind, colours_of_kind in own.items():
        QApplication.setPalette(colours_of_kind, kind)  # type: ignore[arg-type]  # Qt takes text; its stubs say bytes.


def is_dark() -> bool:
    return QApplication.palette().base().color().lightness() < 128


def on_screen(colour: str, dark: bool | None = None) -> QColor:
    """A chart's colour, adjusted to stand out from the background."""
    dark = is_dark() if dark is None else dark
    if colour == INK:
        return QColor("#E8E8E8" if dark else "#1A1A1A")
    return QColor("#3D9BE0" if dark and colour == BLUE else colour)


def error_colour() -> str:
    return "#FF9C7A" if is_dark() else "#B3261E"
