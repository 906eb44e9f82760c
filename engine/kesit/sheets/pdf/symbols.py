"""Symbols, which the sheets write as plain letters (fcd, ηb,max, ΣNd), set in italics with their subscripts."""

import re
from functools import lru_cache

from kesit.sheets.pdf.boxes import Box, Run, beside, word
from kesit.sheets.pdf.fonts import Style

SCRIPT = 0.76
"""The size of a subscript or a power, in that of its base."""

_LETTER = r"[^\W\d_²³⁴]"
_NAME = rf"{_LETTER}(?:[^\W_²³⁴]|[′″]|,(?=\w))*"
_STATED = re.compile(rf"(?<![^\s(])({_NAME})\s=\s(?=[-−%]?\d)")
_VALUE = re.compile(r"^-?[\d.,]+( \S{1,7}(?=;|$))?")
_UPRIGHT = re.compile(r"(?:[ΣΔ](?=[^\W\d_])|cos|sin|tan)")
_PRODUCT = re.compile(r"E(?=I)|Ec(?=Ic)|w(?=H$)|Φ(?=Γ)|b(?=d$)|λ(?=δ)")
_SHORT_WORDS = {
    *("DTS", "BYS", "BKS", "DD", "OK", "SH", "KH", "GÖ", "MN", "GV", "GÇ", "HK", "CG", "CQC", "SRSS", "TS", "TBDY"),
    *("Ad", "Aks", "Alt", "Ara", "Açı", "Mod", "Sağ", "Sol", "Son", "Tip", "Tür", "Uç", "All", "Net", "Set", "Sum"),
    *("Tie", "Top", "At", "To", "kg", "mm", "cm", "kN", "kNm", "MPa", "rad", "max", "min", "of", "at", "in", "ve"),
}


def _is_word(name: str) -> bool:
    if name in _SHORT_WORDS or re.fullmatch(r"[A-Z]\d{3}.*", name):  # The latter is a grade or a member, as B225.
        return True
    if name == "Vkol":
        return False
    if len(name) < 3 or re.search(r"[\d,′″Α-ω]", name) or name[1:] in ("max", "min") or _PRODUCT.match(name):
        return False
    if len(name) > 4:
        return True
    has_vowel = re.search("[aeıioöuü]", name[1:]) is not None
    return has_vowel and (len(name) == 4 or (name[0].isupper() and name[0] not in "AMNSTV"))


def is_symbol(text: str) -> bool:
    """Whether a column's header is mathematics, and not words."""
    names = re.findall(_NAME, re.sub(r"\|max", "|", text))
    return bool(names) and len(text) <= 24 and not any(map(_is_word, names))


def _lowered(style: Style) -> Style:
    return style._replace(size=style.size * SCRIPT, rise=-0.17 * style.size)


def subscript(text: str, style: Style) -> Box:
    return word(text, _lowered(style))


def _name(name: str, style: Style) -> list[Run]:
    if prefix := _UPRIGHT.match(name):
        return [(prefix[0], style), *_name(name[prefix.end() :], style)]
    if factor := _PRODUCT.match(name):
        return [*_name(factor[0], style), *_name(name[factor.end() :], style)]
    if not name:
        return []
    primes = "".join(re.findall("[′″]", name))
    below = re.sub("[′″]", "", name[1:]).removeprefix(",")
    base = (name[0] + primes, style if style.face == "bold" else style._replace(face="italic"))
    return [base, (below, _lowered(style))] if below else [base]


def _runs(text: str, style: Style) -> list[Run]:
    if not is_symbol(text):
        return [(text, style)]
    if "/" in text and text.endswith(",max"):
        return [("(", style), *_runs(text.removesuffix(",max"), style), (")", style), ("max", _lowered(style))]
    runs: list[Run] = []
    for number, piece in enumerate(re.split(f"({_NAME})", text)):
        if piece == "max":
            runs.append((piece, _lowered(style)))
        elif piece:
            runs += _name(piece, style) if number % 2 else [(piece, style)]
    return runs


@lru_cache(maxsize=2000)
def symbol(text: str, style: Style) -> Box:
    """Words are left as they are. The box is shared, and must not be changed."""
    return beside(word(*run) for run in _runs(text, style))


def _unbroken(value: re.Match[str]) -> str:
    return value[0].replace("-", "−").replace(" ", "\u00a0")


def with_symbols(text: str, style: Style) -> list[Run]:
    """A sentence in which what reads as "fcd = 20" has its symbol set as one, and is kept on one line."""
    runs: list[Run] = []
    for number, piece in enumerate(_STATED.split(text)):
        if number % 2:
            runs += [*_runs(piece, style), ("\u00a0=\u00a0", style)]
        else:
            runs.append((_VALUE.sub(_unbroken, piece) if number else piece, style))
    return runs
