"""Turkish and English text. English is the source language; Turkish comes from one gettext catalogue."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from kesit_resources import translation_catalogue

LANGUAGES = ("tr", "en")
_WINDOWS_TURKISH = 0x1F

_default_language = "en"
_local_language: ContextVar[str | None] = ContextVar("language", default=None)


def system_language() -> str:
    if sys.platform == "win32":
        return "tr" if ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_TURKISH else "en"
    settings = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    return "tr" if next(filter(None, settings), "").lower().startswith("tr") else "en"


def current_language() -> str:
    return _local_language.get() or _default_language


def _supported(language: str) -> str:
    if language not in LANGUAGES:
        raise ValueError(f"language must be one of {LANGUAGES}, not {language!r}")
    return language


def set_language(language: str) -> None:
    """Choose "tr" or "en" for all later messages and sheets, on every thread."""
    global _default_language
    _default_language = _supported(language)


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Use a language inside the block, on this thread alone."""
    token = _local_language.set(_supported(language))
    try:
        yield
    finally:
        _local_language.reset(token)


@cache
def _turkish() -> dict[str, str]:
    import polib

    return {entry.msgid: entry.msgstr for entry in polib.pofile(translation_catalogue("tr")) if entry.msgstr}


def _(text: str) -> str:
    return _turkish().get(text, text) if (_local_language.get() or _default_language) == "tr" else text


def N_(text: str) -> str:
    """Mark text for the catalogue where it is defined; `_` translates it where it is shown."""
    return text
