"""Which files are models, and their text in whatever code page they were saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from kesit.core.errors import InputError
from kesit.core.i18n import N_, _

SUFFIXES = (".e2k", ".$et", ".s2k", ".$2k")
MAX_BYTES = 200_000_000
EXPORT_STEPS = {
    ".edb": N_("it is ETABS's own binary file. In ETABS choose File > Export > ETABS .e2k Text File, and open that"),
    ".sdb": N_(
        "it is SAP2000's own binary file. In SAP2000 choose File > Export > SAP2000 .s2k Text File "
        "with all of the model's definition, and open that"
    ),
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def is_model(path: Path) -> bool:
    """The programs' binary files count, since they are answered with the steps for exporting them."""
    return path.suffix.lower() in (*SUFFIXES, *EXPORT_STEPS)


def decoded(content: bytes) -> str:
    """Keywords and numbers are ASCII, so a wrong code page only garbles names, and those alike everywhere."""
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and content[:2000].count(0) > len(content[:2000]) / 4:
        encodings = ["utf-16-be" if content[:2000:2].count(0) > content[1:2000:2].count(0) else "utf-16-le"]
    for encoding in (*encodings, "utf-8-sig", "cp1254"):
        try:
            return unicodedata.normalize("NFC", content.decode(encoding).rstrip("\x1a\x00"))
        except UnicodeDecodeError:
            continue
    return content.decode("latin-1")


def text_of(path: Path) -> str:
    size = path.stat().st_size
    if steps := EXPORT_STEPS.get(path.suffix.lower()):
        raise InputError(_(steps))
    if size > MAX_BYTES:
        raise InputError(_("it is larger than the limit of 200 MB"))
    with path.open("rb") as stream:
        text = decoded(stream.read(MAX_BYTES))
    if not text.strip():
        raise InputError(_("it is empty"))
    return text


def program_of(text: str) -> str:
    """By its content, since the suffixes are often mixed up."""
    if re.search(r'(?i)TABLE:\s{0,20}"', text[:100_000]):
        return "SAP2000"
    if re.search(r'(?i)(PROGRAM|UNITS|STORY)\s{1,20}"', text[:100_000]):
        return "ETABS"
    raise InputError(_("it is not a text model of ETABS or SAP2000. Export the model as .e2k or .s2k, and open that"))
