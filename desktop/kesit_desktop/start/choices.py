"""The ways to begin, as the start page offers them."""

from typing import NamedTuple

from kesit.core.i18n import N_


class Choice(NamedTuple):
    icon: str
    title: str
    line: str


CHOICES = {
    "section": Choice("section", N_("New section"), N_("Capacity, required steel and moment-curvature")),
    "building": Choice("building-2", N_("New building"), N_("From its plans to its bars and drawings")),
    "assessment": Choice("shield-check", N_("New assessment"), N_("An existing building, and its strengthening")),
    "paste": Choice("clipboard-paste", N_("Paste a table"), N_("Columns from forces that you copied in Excel")),
    "table": Choice("table", N_("Open a table"), N_("Columns from forces in an Excel or CSV file")),
    "model": Choice("import", N_("Open a model"), N_("An ETABS or SAP2000 model, or a DXF drawing")),
    "project": Choice("folder-open", N_("Open a project"), N_("Or drop any of these files on this window")),
}
