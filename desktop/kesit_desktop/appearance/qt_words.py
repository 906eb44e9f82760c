"""Qt's own Turkish: the buttons of its dialogs, its context menus, and the names of keys."""

import struct
from functools import cache

from PySide6.QtCore import QLibraryInfo, QTranslator

# Qt translates the keys, so that Ctrl+Shift+S reads "Kontrol+Üst Karakter+S". Turkish keyboards print the English.
_KEYS = ("Ctrl", "Shift", "Alt", "Del", "Delete", "Ins", "Insert", "Esc", "Escape", "Tab", "Backspace", "Enter")
_KEYS_TO_MOVE = ("Home", "End", "PgUp", "PgDown")
_CORRECTIONS = {
    **{("QShortcut", key): key for key in (*_KEYS, *_KEYS_TO_MOVE)},
    ("QShortcut", "Return"): "Enter",
    ("QPlatformTheme", "Discard"): "Kaydetme",
    ("QPlatformTheme", "Restore Defaults"): "Varsayılanlara Dön",
}
_MAGIC = bytes.fromhex("3cb86418caef9c95cd211cbf60a1bddd")
_HASHES, _MESSAGES = 0x42, 0x69
_END, _TRANSLATION, _SOURCE, _CONTEXT = 1, 3, 6, 7


def _block(tag: int, content: bytes) -> bytes:
    return struct.pack(">BI", tag, len(content)) + content


def _elf_hash(text: bytes) -> int:
    value = 0
    for byte in text:
        value = (value << 4) + byte
        value = (value ^ (value & 0xF0000000) >> 24) & 0x0FFFFFFF
    return value or 1


@cache  # Qt reads these bytes in place, so they must stay alive.
def _compiled_corrections() -> bytes:
    """In Qt's .qm format. A translator written in Python could deadlock, since Qt's own threads call it."""
    messages, index = b"", []
    for (context, source), turkish in _CORRECTIONS.items():
        index.append((_elf_hash(source.encode()), len(messages)))
        messages += _block(_TRANSLATION, turkish.encode("utf-16-be")) + _block(_SOURCE, source.encode())
        messages += _block(_CONTEXT, context.encode()) + bytes([_END])
    hashes = b"".join(struct.pack(">II", *entry) for entry in sorted(index))
    return _MAGIC + _block(_HASHES, hashes) + _block(_MESSAGES, messages)


@cache
def turkish_translators() -> tuple[QTranslator, QTranslator]:
    """In the order to install them: Qt asks the last first."""
    stock, corrections = QTranslator(), QTranslator()
    stock.load("qtbase_tr", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    corrections.load(_compiled_corrections())
    return stock, corrections
