"""The language and the look of the whole application."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from kesit.core.i18n import N_, set_language
from kesit_desktop.appearance import tokens
from kesit_desktop.appearance.qt_words import turkish_translators
from kesit_desktop.appearance.style_sheet import style_sheet
from kesit_desktop.appearance.tokens import DARK, LIGHT, Theme
from kesit_desktop.appearance.tokens import is_dark as is_dark

THEMES = {"system": N_("System default"), "light": N_("Light"), "dark": N_("Dark")}
LANGUAGE_NAMES = {"tr": "Türkçe", "en": "English"}


def apply_language(language: str) -> None:
    set_language(language)
    for translator in turkish_translators():
        QApplication.removeTranslator(translator)
        if language == "tr":
            QApplication.installTranslator(translator)


def _palette(colours: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.window), QColor(colours.surface))
    for colour, roles in (
        (colours.surface, (role.Window, role.Base, role.ToolTipBase)),
        (colours.window, (role.AlternateBase,)),
        (colours.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (colours.muted, (role.PlaceholderText,)),
        (colours.accent, (role.Highlight, role.Accent)),
        (colours.on_accent, (role.HighlightedText,)),
        (colours.link, (role.Link, role.LinkVisited)),
        (colours.rule, (role.Mid,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(colours.disabled))
    return palette


def apply_theme(theme: str) -> None:
    application, hints = QApplication.instance(), QApplication.styleHints()
    assert isinstance(application, QApplication)
    hints.setColorScheme(
        {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(theme, Qt.ColorScheme.Unknown)
    )
    dark = theme == "dark" or (theme != "light" and hints.colorScheme() == Qt.ColorScheme.Dark)
    colours = DARK if dark else LIGHT
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setPalette(_palette(colours))
    if (rules := style_sheet(colours)) != application.styleSheet():  # Setting it goes through every widget.
        application.setStyleSheet(rules)


def on_screen(colour: str, dark: bool | None = None) -> QColor:
    """A chart's colour, adjusted to stand out from the background."""
    from kesit.sheets.chart import BLUE, INK  # It brings NumPy, for which the first window does not wait.

    dark = is_dark() if dark is None else dark
    if colour == INK:
        return QColor((DARK if dark else LIGHT).text)
    return QColor("#3D9BE0" if dark and colour == BLUE else colour)


def error_colour() -> str:
    return tokens.theme().error
