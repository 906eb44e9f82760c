"""The tables of a SAP2000 model."""

import re

from kesit.core.i18n import _
from kesit.core.progress import cancellable
from kesit.exchange.models.records import Named, Record, at_line, check_member_count, cut_short, folded, joined_lines

_PAIR = re.compile(r'\s*([^\s="]+)\s*=\s?(?:"((?:[^"]|"")*+)"|((?![^\s="]*=)[^\s"]*|))')


def _row(number: int, line: str) -> Record:
    record, at = Record(number), 0
    while at < len(line):
        if not (pair := _PAIR.match(line, at)):
            raise at_line(number, _("a quote is not closed") if line.count('"') % 2 else _("the record is incomplete"))
        if value := pair[3] or (pair[2] or "").replace('""', '"'):
            record.put(pair[1], value, number)
        at = pair.end()
    return record


class Tables:
    """Rows are split only when they are asked for. It knows which tables nobody has asked for."""

    def __init__(self, text: str) -> None:
        check_member_count(text.count("JointI="))
        self._lines: dict[str, list[tuple[int, str]]] = {}
        self._rows: dict[str, list[Record]] = {}
        lines, number = list[tuple[int, str]](), 1
        for number, line in joined_lines(text):
            if folded(line[:14]) == "END TABLE DATA":
                return
            if folded(line[:6]) == "TABLE:":
                lines = self._lines.setdefault(" ".join(folded(line[6:]).replace('"', " ").split()), [])
            elif not line.startswith("$"):
                lines.append((number, line))
        raise cut_short(number)

    def rows(self, *tables: str) -> list[Record]:
        for table in tables:
            if table not in self._rows:
                self._rows[table] = [_row(*line) for line in cancellable(self._lines.get(table, ()))]
        return [row for table in tables for row in self._rows[table]]

    def merged(self, key: str, unknown: str, *tables: str) -> Named[Record]:
        """The rows that have one value of a key, as one record. The first row of a group has its general keys."""
        found = Named[Record](unknown)
        for row in self.rows(*tables):
            if not row.has(key):
                raise at_line(row.line, _("{key} is missing").format(key=key))
            found.setdefault(row.word(key), Record(row.line, row.text(key))).update(row)
        return found

    def starting(self, start: str) -> list[str]:
        return [table for table in self._lines if table.startswith(start)]

    def unread(self) -> dict[str, int]:
        return {table: len(lines) for table, lines in self._lines.items() if lines and table not in self._rows}
