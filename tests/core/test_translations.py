from string import Formatter

import polib

from kesit.core.i18n import _, speaking
from kesit_resources import translation_catalogue
from support.messages import source_messages

CATALOGUE = {entry.msgid: entry.msgstr for entry in polib.pofile(translation_catalogue("tr"))}


def fields(text):
    return {name for _text, name, _spec, _conversion in Formatter().parse(text) if name}


def test_every_text_has_a_turkish_translation():
    assert [text for text in source_messages() if not CATALOGUE.get(text)] == []


def test_the_catalogue_has_no_unused_text():
    assert CATALOGUE.keys() - source_messages().keys() == set()


def test_translations_keep_their_placeholders():
    assert [text for text, turkish in CATALOGUE.items() if fields(text) != fields(turkish)] == []


def test_a_language_holds_inside_its_block_alone():
    with speaking("tr"):
        assert _("Longitudinal bars") == "Boyuna donatı"
    assert _("Longitudinal bars") == "Longitudinal bars"
