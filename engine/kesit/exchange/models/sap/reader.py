"""From the text of a SAP2000 model to its source."""

import re
from collections import defaultdict
from itertools import pairwise

from kesit.core.i18n import N_, _
from kesit.exchange.models.account import Account
from kesit.exchange.models.records import Units, at_line, label
from kesit.exchange.models.sap.loads import Loads
from kesit.exchange.models.sap.objects import Objects
from kesit.exchange.models.sap.text import Tables
from kesit.exchange.models.shared_terms import NOT_NEEDED, UNREAD_RECORDS, tell_cube_code
from kesit.exchange.models.source import SAME, Source

_HARMLESS = re.compile(
    r"(OPTIONS|PREFERENCES|OVERWRITES|FUNCTION|CASE|GROUPS|DATABASE|NAMED|PROJECT|AUTO (WAVE|COMB)"
    r"|MATERIAL|FRAME SECTION PROP|AREA SECTION PROP|SECTION (DESIGNER|CUT)|(SOLID|LINK) PROPERTY"
    r"|(CABLE|TENDON) SECTION DEF|HINGES? DEF"
    r"|ANALYSIS OPTIONS|COORDINATE SYSTEMS|JOINT PATTERN DEF|GENERAL(IZED DISP| GRIDS)|BRIDGE|REPORT|TABLES AUTO"
    r"|FRAME (DESIGN|OUTPUT|HINGE)|AREA (AUTO MESH|EDGE CONSTRAINT)|OBJECTS AND|PROGRAM).*"
)
_LEAST_FLOOR = 0.15  # Of the largest floor's beams and slabs; less is a landing.


def _storeys(source: Source) -> list[tuple[str, float]]:
    """SAP2000 has none: they are the levels that have most of the beams and slabs, or a diaphragm."""
    sizes: dict[float, float] = defaultdict(float)
    for bar in source.bars:
        sizes[round(bar.i[2], 2)] += bar.length * bar.is_level
    for area in source.areas:
        sizes[round(area.corners[0][2], 2)] += area.size / 2 * area.is_level
    heights = [z for bar in source.bars for *_xy, z in (bar.i, bar.j)] + [
        z for a in source.areas for *_xy, z in a.corners
    ]
    exact = {round(z, 2): z for z in heights}
    largest = max(sizes.values(), default=0.0)
    levels = {z for z, size in sizes.items() if size > _LEAST_FLOOR * largest} | {
        min(exact, default=0),
        max(exact, default=0),
    }
    levels |= {round(joint.at[2], 2) for joint in source.joints if joint.diaphragm}
    found = [exact[z] for z in sorted(levels & exact.keys())]
    apart = found[:1] + [z for below, z in pairwise(found) if z - below > 2 * SAME]
    return [(str(number), z) for number, z in enumerate(apart)]


def _drop_spare_weight(source: Source, account: Account) -> None:
    """STA4CAD's dead load holds the members' weight, and SAP2000 adds a pattern of its own that nothing uses."""
    used = {name for each in source.combinations for name in each.factors or ()} | source.mass_factors.keys()
    used |= {load.case for bar in source.bars for load in bar.loads}
    used |= {case for joint in source.joints for case, _load in joint.loads}
    used |= {case for area in source.areas for case, _load in area.loads}
    if any(each.name == "G-Dead" and each.name in used for each in source.patterns):
        for pattern in [each for each in source.patterns if each.name == "DEAD" and each.name not in used]:
            source.patterns.remove(pattern)
            account.not_needed(
                N_("SAP2000's own pattern of self-weight, which STA4CAD's G-Dead already includes"), "DEAD"
            )


def read_sap(text: str, account: Account) -> Source:
    tables = Tables(text)
    control = next((row for row in tables.rows("PROGRAM CONTROL") if row.has("CURRUNITS")), None)
    if control is None:
        raise at_line(1, _("the model does not state its units"))
    force, length, *_others = *control.text("CURRUNITS").split(","), ""
    units = Units.named(force, length, control.line)
    objects = Objects(tables, units, account)
    loads = Loads(tables, objects, units, account)
    source = Source(
        program=label(f"SAP2000 {control.text('VERSION')}"),
        joints=list(objects.joints.values()),
        bars=[*filter(None, objects.bars.values()), *objects.links],
        areas=list(filter(None, objects.areas.values())),
        patterns=list(loads.patterns.values()),
        combinations=loads.combinations(),
    )
    loads.put_mass_source(source)
    source.storeys = _storeys(source)
    tell_cube_code(control.text("CONCCODE"), account)
    _drop_spare_weight(source, account)
    for row in tables.rows("ACTIVE DEGREES OF FREEDOM"):
        source.active = frozenset(key for key in source.active if row.flag(key))
    for row in tables.rows("GRID LINES"):
        if row.word("COORDSYS") == "GLOBAL" and (axis := row.word("AXISDIR")) in ("X", "Y"):
            along = row.number("XRYZCOORD") * units.length
            source.grid.setdefault(label(row.text("GRIDID")), ("X" if axis == "X" else "Y", along))
    for table, count in tables.unread().items():
        if _HARMLESS.fullmatch(table):
            account.not_needed(NOT_NEEDED, label(table.partition(" - ")[0]), count)
        else:
            account.left_out(UNREAD_RECORDS, label(table), count=count)
    return source
