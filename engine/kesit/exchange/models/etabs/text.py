"""The lines of an ETABS model, by keyword."""

import re
from typing import NamedTuple

from kesit.core.i18n import _
from kesit.exchange.models.records import (
    Named,
    Record,
    at_line,
    check_member_count,
    cut_short,
    folded,
    is_number,
    joined_lines,
)

_TOKEN = re.compile(r'"((?:[^"]|"")*+)"|([^\s"]+)|(")')


class Line(NamedTuple):
    """What follows the keyword, still unsplit: most kinds of record are never looked into."""

    number: int
    rest: str

    def _tokens(self) -> list[tuple[str, bool]]:
        """Each with whether it was in quotes."""
        found = _TOKEN.findall(self.rest)
        if any(stray for _quoted, _bare, stray in found):
            raise at_line(self.number, _("a quote is not closed"))
        return [(bare or quoted.replace('""', '"'), not bare) for quoted, bare, _stray in found]

    def words(self, least: int) -> list[str]:
        words = [word for word, _quoted in self._tokens()]
        if len(words) < least:
            raise at_line(self.number, _("the record is incomplete"))
        return words

    def parts(self, names: int) -> tuple[list[str], Record]:
        """Its leading names, followed by any quoted words that are no values; and its keys."""
        tokens = self._tokens()
        if len(tokens) < names:
            raise at_line(self.number, _("the record is incomplete"))
        words, at = [word for word, _quoted in tokens[:names]], names
        record = Record(self.number, words[0] if words else "")
        while at < len(tokens):
            (word, quoted), (value, value_quoted) = tokens[at], tokens[at + 1] if at + 1 < len(tokens) else ("", True)
            if quoted and (value_quoted or not is_number(value)):
                words.append(word)
                at += 1
            else:
                record.put(word, value, self.number)
                at += 2
        return words, record


class Lines:
    """It knows which keywords nobody has asked for."""

    def __init__(self, text: str) -> None:
        check_member_count(len(re.findall(r"LINEASSIGN[^\r\n]{0,250} SECTION", text)))
        self._by_keyword: dict[str, list[Line]] = {}
        self._asked: set[str] = set()
        in_log, ended, number = False, False, 1
        for number, line in joined_lines(text):
            keyword = re.split(r'[\s"]', line, maxsplit=1)[0]
            key = folded(keyword)
            if key in ("STARTCOMMENTS", "ENDCOMMENTS"):
                in_log = key == "STARTCOMMENTS"
            elif folded(line) == "$ END OF MODEL FILE" or (folded(line) == "END" and not in_log):
                ended = True
                break
            elif not in_log and not line.startswith("$"):
                self._by_keyword.setdefault(key, []).append(Line(number, line[len(keyword) :]))
        if not ended:
            raise cut_short(number)

    def of(self, *keywords: str) -> list[Line]:
        self._asked.update(keywords)
        return [line for keyword in keywords for line in self._by_keyword.get(keyword, ())]

    def merged(self, keyword: str, unknown: str) -> Named[Record]:
        """An object's keys are spread over several lines."""
        found = Named[Record](unknown)
        for line in self.of(keyword):
            (name, *_others), record = line.parts(1)
            found.setdefault(folded(name), record).update(record)
        return found

    def unread(self) -> dict[str, int]:
        return {keyword: len(lines) for keyword, lines in self._by_keyword.items() if keyword not in self._asked}
