"""Qt's widgets in the colours of a theme.

A style sheet rather than a style of our own: Qt applies it without calling Python, so painting never waits for a
calculation. It has no rule for QWidget or QLabel as such, which keeps the making of widgets quick.
"""

from dataclasses import asdict
from string import Template

from kesit_desktop.appearance.tokens import RADIUS, Theme
from kesit_resources import INDICATORS

_RULES = Template("""
QToolTip { background: $surface; color: $text; border: 1px solid $outline; padding: 4px }
QMenuBar { background: $window }
QMenuBar::item { padding: 4px 8px; background: transparent; border-radius: $radius }
QMenuBar::item:selected { background: $hover }
QMenu { background: $surface; border: 1px solid $outline; padding: 4px }
QMenu::item { padding: 5px 24px 5px 8px; border-radius: $radius }
QMenu::item:selected { background: $selected; color: $text }
QMenu::item:disabled { color: $disabled }
QMenu::icon, QMenu::indicator { left: 4px }
QMenu::separator { height: 1px; background: $rule; margin: 4px }
QToolBar { background: $window; border: none; spacing: 2px; padding: 2px 4px }
QToolBar::separator { width: 1px; height: 1px; background: $rule; margin: 5px }
QStatusBar { background: $window; border-top: 1px solid $rule }
QStatusBar::item { border: none }
QStatusBar QToolButton, QStatusBar QPushButton { padding: 0 6px }
QStatusBar QToolButton { color: $link }

QPushButton { background: $surface; border: 1px solid $outline; border-radius: $radius; padding: 4px 10px }
QToolButton { background: transparent; border: 1px solid transparent; border-radius: $radius; padding: 3px }
QPushButton:hover, QToolButton:hover { background: $hover }
QPushButton:pressed, QToolButton:pressed, QPushButton:checked, QToolButton:checked { background: $selected }
QPushButton:focus, QToolButton:focus { border-color: $link; outline: none }
QPushButton[role="primary"], QPushButton:default, QToolButton[role="primary"] {
    background: $accent; border-color: $accent; color: $on_accent }
QPushButton[role="primary"]:hover, QPushButton:default:hover { border-color: $link }
QPushButton[role="primary"]:focus, QPushButton:default:focus, QToolButton[role="primary"]:focus {
    border-color: $text; text-decoration: underline }
QPushButton[role="quiet"] { background: transparent; border-color: transparent; color: $link; padding: 3px 6px }
QToolButton[role="quiet"] { color: $link; padding: 3px 0 }
CommandButton { padding: 2px 0 }
QPushButton[role="quiet"]:hover { background: $hover }
QPushButton[role="quiet"]:focus { border-color: $link }
QPushButton:disabled, QPushButton[role="primary"]:disabled {
    background: transparent; border-color: $rule; color: $disabled }
QPushButton[role="quiet"]:disabled, QToolButton:disabled { border-color: transparent; color: $disabled }
QPushButton::menu-indicator {
    image: url("$images/down.svg"); width: 12px; subcontrol-position: center right; right: 4px }
QToolButton::menu-indicator { image: none; width: 0 }
QToolButton[popupMode="1"] { padding-right: 16px }
QToolButton::menu-button { border: none; width: 14px }
QToolButton::menu-arrow { image: url("$images/down.svg"); width: 12px }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0 }
QDialogButtonBox QPushButton { min-width: 56px }
QLineEdit { lineedit-clear-button-icon: url("$images/clear.svg") }
QLineEdit QToolButton { padding: 0; border: none }

QLineEdit, QComboBox, QAbstractSpinBox {
    background: $field; border: 1px solid $outline; border-radius: $radius; padding: 2px 3px; min-height: 18px;
    selection-background-color: $accent; selection-color: $on_accent }
QComboBox { padding-left: 5px; padding-right: 0; combobox-popup: 0 }
QLineEdit:hover, QComboBox:hover { border-color: $muted }
QLineEdit:focus, QAbstractSpinBox:focus { border: 2px solid $link; padding: 1px 2px }
QComboBox:focus { border: 2px solid $link; padding: 1px 0 1px 4px }
QLineEdit:disabled, QComboBox:disabled { background: transparent; border-color: $rule; color: $disabled }
QAbstractItemView QLineEdit, QAbstractItemView QComboBox { border-radius: 0; min-height: 0 }
QComboBox::drop-down, QAbstractSpinBox::up-button, QAbstractSpinBox::down-button { border: none; width: 18px }
QComboBox::down-arrow, QAbstractSpinBox::down-arrow { image: url("$images/down.svg"); width: 12px; height: 12px }
QAbstractSpinBox::up-arrow { image: url("$images/up.svg"); width: 12px; height: 12px }
QComboBox QAbstractItemView { border: 1px solid $outline; background: $surface }

QCheckBox::indicator, QGroupBox::indicator, QAbstractItemView::indicator, QRadioButton::indicator {
    width: 13px; height: 13px; border: 1px solid $muted; border-radius: 3px; background: $field }
QRadioButton::indicator { border-radius: 7px }
QCheckBox::indicator:checked, QGroupBox::indicator:checked, QAbstractItemView::indicator:checked,
QRadioButton::indicator:checked { background: $accent; border-color: $accent; image: url("$images/tick.svg") }
QCheckBox::indicator:indeterminate, QAbstractItemView::indicator:indeterminate {
    background: $accent; border-color: $accent; image: url("$images/dash.svg") }
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled { border-color: $disabled }
QCheckBox::indicator:checked:disabled, QRadioButton::indicator:checked:disabled { background: $disabled }
QCheckBox:focus, QRadioButton:focus { background: $selected; outline: none }

QGroupBox { border: none; border-top: 1px solid $rule; margin-top: 14px; padding-top: 14px; font-weight: 600 }
QGroupBox::title { subcontrol-origin: margin; subcontrol-position: top left; top: 6px; padding-right: 6px }
.QFrame[frameShape="4"] { color: $rule }
QGroupBox::title:focus { background: $selected }

QTabWidget::pane { border: none; border-top: 1px solid $rule; top: -1px }
QTabWidget::tab-bar { left: 4px }
QTabWidget[role="segments"]::pane { border: none }
QTabWidget[role="segments"]::tab-bar { left: 0 }
FrameEditor[role="segments"]::tab-bar { left: 8px }
QTabBar { qproperty-drawBase: 0 }
QTabBar::tab { background: transparent; color: $muted; padding: 7px 8px 6px; border-bottom: 2px solid transparent }
QTabBar::tab:hover { color: $text; border-bottom-color: $outline }
QTabBar::tab:selected { color: $link; border-bottom-color: $link }
QTabBar::tab:selected:focus { background: $selected }
QTabBar::tab:disabled { color: $disabled }
QTabBar[role="segments"]::tab {
    padding: 3px 7px; margin: 3px 1px; border: 1px solid transparent; border-radius: $radius }
QTabBar[role="segments"]::tab:hover { background: $hover }
QTabBar[role="segments"]::tab:selected { background: $selected; color: $text }
QTabBar[role="segments"]::tab:selected:focus { border-color: $link }
QTabBar::tear { width: 0 }
QTabBar QToolButton { background: $surface; padding: 0 }
QTabBar QToolButton::left-arrow { image: url("$images/left.svg") }
QTabBar QToolButton::right-arrow { image: url("$images/right.svg") }

QTableView, QTreeView, QListView, QTextEdit, QPlainTextEdit {
    background: $surface; border: 1px solid $rule; gridline-color: $rule;
    selection-background-color: $selected; selection-color: $text }
QTableView:focus, QTreeView:focus, QListView:focus, QTextEdit:focus, QPlainTextEdit:focus { border-color: $link }
QTableView[role="flush"] { border: none; border-top: 1px solid transparent; alternate-background-color: $stripe }
QTableView[role="flush"]:focus { border-top-color: $link }
QTreeView[role="side"] { background: transparent; border: none; outline: none; show-decoration-selected: 1 }
QTreeView[role="side"]::item { padding: 3px 0 3px 2px; border: none }
QTreeView[role="side"]::item:hover { background: $hover }
QTreeView[role="side"]::item:selected { background: $selected; color: $text }
QTreeView[role="side"]::item:selected:focus { color: $link; border-bottom: 1px solid $link; padding-bottom: 2px }
QHeaderView { background: transparent }
QHeaderView::section, QTableCornerButton::section {
    background: $window; color: $muted; border: none; border-bottom: 1px solid $rule; padding: 2px 4px }
QTableView[role="flush"] QHeaderView::section { padding: 2px 6px }
QHeaderView::up-arrow { image: url("$images/up.svg"); width: 10px; subcontrol-position: top center }
QHeaderView::down-arrow { image: url("$images/down.svg"); width: 10px; subcontrol-position: top center }
QAbstractScrollArea::corner { background: transparent; border: none }

QScrollBar { background: transparent }
QScrollBar:vertical { width: 10px }
QScrollBar:horizontal { height: 10px }
QScrollBar::handle { background: $outline; border-radius: 3px; margin: 2px }
QScrollBar::handle:vertical { min-height: 24px }
QScrollBar::handle:horizontal { min-width: 24px }
QScrollBar::handle:hover { background: $muted }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0 }
QScrollBar::add-page, QScrollBar::sub-page { background: none }
EditorTab { border-top: 1px solid $rule }
QSplitter::handle { background: $rule }
QSplitter::handle:horizontal { width: 1px }
QSplitter::handle:vertical { height: 1px }
QSlider::groove:horizontal { height: 4px; background: $rule; border-radius: 2px }
QSlider::handle:horizontal { width: 12px; margin: -4px 0; background: $link; border-radius: 6px }
QSlider::handle:horizontal:focus { background: $text }
QProgressBar { background: $rule; border: none; border-radius: 2px; text-align: center }
QProgressBar::chunk { background: $accent; border-radius: 2px }
""")


def style_sheet(theme: Theme) -> str:
    return _RULES.substitute(asdict(theme), radius=f"{RADIUS}px", images=INDICATORS.as_posix())
