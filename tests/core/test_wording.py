"""The rules of wording, held over the whole catalogue. docs/architecture.md has the main terms."""

import ast
import re

import polib
import pytest

from kesit.core.i18n import speaking
from kesit.core.numbers import percent
from kesit_resources import translation_catalogue
from support.messages import ROOT

CATALOGUE = {entry.msgid: entry.msgstr for entry in polib.pofile(translation_catalogue("tr"))}
BARRED_IN_TURKISH = {
    "a pass is YETERLİ": r"\bUYGUN\b",
    "the percent sign comes first": r"[\d}] ?%(?![\d{])|% [\d{]",
    "TBDY writes these as one word": r"(?i)(şekil|yer) değiştirme",
    "a sentence that starts with Ve reads as “and”": r"(^|[.:;?!] )Ve\b",
    "kesit also means section": r"Kesit (çözdü|seçsin|önerir)|Kesit'(in (öner|çözdü|kendi|okuma)|te\b)",
    "decimals take a comma": r"(?<![\d.])0\.\d|\d\.\d\d? ?(fc|fy|Mr\b|mm\b|MPa)",
    "one apostrophe": "’",
    "a check is kontrol": r"(?i)denetle",
    "utilisation is kapasite oranı": r"(?i)kapasite kullanım|kullanım oranı",
    "drift is öteleme": r"(?i)ötelenme(?!z)",
    "demand is talep": r"(?i)\b[iİ]stem(i|ler\w*)?\b",
}
BARRED_IN_ENGLISH = {
    "the percent sign comes last, after a space": r"[\d}]%|%[\d{]",
    "a failure has a remedy": r"(?i)(?<!{)\bcure[sd]?\b",
    "limits are maximum and minimum": r"^(Greatest|Least)\b",
    "things are selected": r"(?i)\bpick(s|ed|ing)?\b",
    "home-made terms": r"(?i)first fall|(?<!a)round a rectangle|\bpremises\b",
}


@pytest.mark.parametrize("rule", BARRED_IN_TURKISH)
def test_turkish_keeps_to_the_glossary(rule):
    assert [text for text in CATALOGUE.values() if re.search(BARRED_IN_TURKISH[rule], text)] == []


@pytest.mark.parametrize("rule", BARRED_IN_ENGLISH)
def test_english_keeps_to_the_glossary(rule):
    assert [text for text in CATALOGUE if re.search(BARRED_IN_ENGLISH[rule], text)] == []


def test_a_percentage_is_written_as_its_language_does():
    assert [percent(1.414, 2), percent(-3.0, 1)] == ["1.41 %", "-3.0 %"]
    with speaking("tr"):
        assert [percent(1.414, 2), percent(-3.0, 1), percent(-0.01, 0)] == ["%1,41", "-%3,0", "%0"]


def test_no_code_puts_its_own_percent_sign_after_a_number():
    paths = [*(ROOT / "engine").rglob("*.py"), *(ROOT / "desktop").rglob("*.py")]
    sources = {path: path.read_text(encoding="utf-8") for path in paths if path.name != "numbers.py"}
    found = [
        f"{path.name}:{node.lineno}"
        for path, source in sources.items()
        if "} %" in source
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.JoinedStr) and re.search(r"} %(?!\()", ast.unparse(node))
    ]
    assert found == []
