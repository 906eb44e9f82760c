"""Which files are drawings, and their loading by ezdxf in whatever code page they were saved.

ezdxf keeps a list of the computer's fonts in .cache/ezdxf, in the user's folder.
"""

import argparse
import codecs
import io
import logging
import re
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.progress import cancellable

SUFFIXES = (".dxf", ".dwg")
METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
MAX_BYTES = 50_000_000
_BINARY = b"AutoCAD Binary DXF"
_COORDINATES = range(10, 60)  # The group codes of places, lengths and angles


def is_drawing(path: Path) -> bool:
    """A .dwg counts, since it is answered with the steps for exporting it."""
    return path.suffix.lower() in SUFFIXES


def too_large() -> InputError:
    return InputError(
        _("the drawing is too large. Copy the plan or the section alone into a new drawing (WBLOCK), and save that")
    )


def _content(path: Path) -> bytes:
    with path.open("rb") as stream:
        if stream.read(4) == b"AC10" or path.suffix.lower() == ".dwg":
            raise InputError(
                _("it is a DWG file. In the drawing program choose Save As, with the type DXF, and open that")
            )
        if path.stat().st_size > MAX_BYTES:
            raise too_large()
        stream.seek(0)
        return stream.read(MAX_BYTES)


def _decoded(content: bytes) -> str:
    """Drawings since 2007 are in UTF-8, and older ones name their code page."""
    named = re.search(rb"\$DWGCODEPAGE\s+3\s+(?:ANSI_|DOS)(\d{3,4})\s", content[:20_000], re.IGNORECASE)
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Turkish drawings often name 1252, from which 1254 differs in little but the Icelandic letters.
    page = named[1].decode() if named and named[1] != b"1252" else "1254"
    for encoding in ("utf-16" if is_wide else "utf-8-sig", f"cp{page}"):
        try:
            return content.decode(encoding)
        except (UnicodeDecodeError, LookupError):
            continue
    return content.decode("cp1254", errors="replace")


def _tags(content: bytes) -> Iterator[Any]:
    from ezdxf.lldxf.tagger import ascii_tags_loader, binary_tags_loader
    from ezdxf.lldxf.types import DXFTag

    is_binary = content.startswith(_BINARY)
    text = content[-100:].decode("latin-1") if is_binary else _decoded(content).lstrip()
    if not is_binary and not re.match(r"(0\s+SECTION|999)\s", text):
        raise InputError(_("it is not a DXF drawing") if text else _("it is empty"))
    if not text.rstrip("\x00\x1a \t\r\n").endswith("EOF"):
        raise InputError(_("it is cut short. Save or copy the drawing again"))
    if is_binary:
        yield from binary_tags_loader(content)
        return
    for tag in ascii_tags_loader(io.StringIO(text.rstrip("\x00\x1a \t\r\n"), newline=None)):
        value = tag.value.strip()
        yield DXFTag(tag.code, value.replace(",", ".") if tag.code in _COORDINATES else value)


def faults() -> tuple[type[Exception], ...]:
    """What ezdxf raises on a damaged file: its own errors, and Python's from deep within."""
    from ezdxf.lldxf.const import DXFError

    plain = ValueError, TypeError, LookupError, AttributeError, ArithmeticError, AssertionError, RuntimeError
    return DXFError, struct.error, StopIteration, *plain


class _Skipped(logging.Handler):
    """ezdxf tells only its log of the parts that it passes over."""

    count = 0

    def emit(self, record: logging.LogRecord) -> None:
        self.count += bool(re.search("ignor|discard", str(record.msg), re.IGNORECASE))


def document_of(path: Path) -> tuple[Any, int]:
    """ezdxf's document, and how many parts it passed over. No repair is tried, since that would lose more."""
    from ezdxf.document import Drawing

    content, skipped, log = _content(path), _Skipped(logging.WARNING), logging.getLogger("ezdxf")
    log.addHandler(skipped)
    try:
        document = Drawing.load(cancellable(_tags(content)))
        document.modelspace()
    except InputError:
        raise
    except faults() as error:
        line = re.search(r"line:? (\d+)", str(error))
        where = _("it is damaged near line {line}").format(line=line[1]) if line else _("it is damaged")
        cure = _("Open it in the drawing program with RECOVER, and save it again")
        raise InputError(f"{where}. {cure}") from None
    finally:
        log.removeHandler(skipped)
    return document, skipped.count


def add_drawing_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(_("for a DXF drawing"))
    group.add_argument("--drawing", choices=("plan", "section"), help=_("what it shows, if Kesit guesses wrongly"))
    group.add_argument("--drawing-units", choices=METRES, help=_("the units in which it was drawn"))
