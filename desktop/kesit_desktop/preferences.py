"""What Kesit remembers between runs, kept in a folder of the user's own."""

import os
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

from kesit.core.i18n import LANGUAGES, system_language

_RECENT_FILES = 8


class Engineer(NamedTuple):
    name: str
    registry_number: str


class Preferences:
    def __init__(self, folder: Path | None = None) -> None:
        standard = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericDataLocation)
        self.folder = folder or Path(os.environ.get("KESIT_HOME") or Path(standard) / "Kesit")
        self._settings = QSettings(str(self.folder / "settings.ini"), QSettings.Format.IniFormat)

    def _set(self, key: str, value: object) -> None:
        self._settings.setValue(key, value)
        self._settings.sync()

    @property
    def language(self) -> str:
        language = str(self._settings.value("language"))
        return language if language in LANGUAGES else system_language()

    @language.setter
    def language(self, language: str) -> None:
        self._set("language", language)

    @property
    def theme(self) -> str:
        return str(self._settings.value("theme", "system"))

    @theme.setter
    def theme(self, theme: str) -> None:
        self._set("theme", theme)

    @property
    def geometry(self) -> QByteArray:
        geometry = self._settings.value("geometry")
        return geometry if isinstance(geometry, QByteArray) else QByteArray()

    @geometry.setter
    def geometry(self, geometry: QByteArray) -> None:
        self._set("geometry", geometry)

    @property
    def engineer(self) -> Engineer:
        """The last who was typed for a report's cover."""
        return Engineer(*(str(self._settings.value(f"engineer/{key}", "")) for key in Engineer._fields))

    @engineer.setter
    def engineer(self, engineer: Engineer) -> None:
        for key, text in engineer._asdict().items():
            self._set(f"engineer/{key}", text)

    def folded_panes(self, tab: str) -> set[str]:
        return set(str(self._settings.value(f"folded/{tab}", "")).split())

    def remember_folded_panes(self, tab: str, panes: set[str]) -> None:
        self._set(f"folded/{tab}", " ".join(sorted(panes)))

    @property
    def recent_files(self) -> list[Path]:
        return [Path(line) for line in str(self._settings.value("recent", "")).splitlines()]

    @property
    def recovery_folder(self) -> Path:
        return self.folder / "recovery"

    def forget_file(self, path: Path) -> None:
        self._set("recent", "\n".join(str(each) for each in self.recent_files if each != path))

    def remember_file(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.resolve(), *self.recent_files]))[:_RECENT_FILES]
        self._set("recent", "\n".join(map(str, paths)))
