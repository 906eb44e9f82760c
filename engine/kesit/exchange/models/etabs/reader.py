"""From the text of an ETABS model to its source."""

import re

from kesit.core.i18n import _
from kesit.exchange.models.account import Account
from kesit.exchange.models.etabs.loads import Loads
from kesit.exchange.models.etabs.objects import Objects
from kesit.exchange.models.etabs.text import Lines
from kesit.exchange.models.records import Units, at_line, folded, label
from kesit.exchange.models.shared_terms import NOT_NEEDED, UNREAD_RECORDS, tell_cube_code
from kesit.exchange.models.source import Source

# A definition does nothing until it is assigned, and the assignments are accounted for.
_HARMLESS = re.compile(
    r".*PREFERENCE|(CONCRETE|STEEL|PIER|SPANDREL|COMPOSITE\w*|JOIST|SPECIALSEISMIC|WALL)DATA|TITLE\d|RLLF|GROUP|FUNCTION"
    r"|.*MESH.*|(PIER|SPANDREL)NAME|(LINK|LINESPRING|AREASPRING)(PROP)?|PANELZONE|TENDONSECTION|MODELHINGES.*|HINGE\w*"
    r"|ELEVATION|PROJECTINFO|DIMENSIONLINE|REFERENCE\w+|GENGRID|DYNAMICS|WINDEXPOSURE|TABLESET|SECTIONCUT|DESIGNSTRIP"
    r"|NAMED\w+|SOILPROFILE|ISOLATEDCOLUMNFOOTING|.*ACCEPTANCE|GENDISPL|FRAMEHINGE\w*|WALLHINGE\w*|SOLVER\w*"
    r"|DIMLINE|DBTABLESET\w*|\w+PLOT\w*|PLOTFUNCTION\w*|STRIP|PIERSECTION|PERFORMANCECHECK\w*|\w+OVERWRITES"
)


def _put_grid(source: Source, lines: Lines, units: Units) -> None:
    """The lines of the systems that are neither moved nor turned."""
    systems = lines.merged("GRIDSYSTEM", "") | lines.merged("COORDSYSTEM", "")
    for line in lines.of("GRID"):
        (name, *_others), record = line.parts(1)
        system, direction = systems.get(folded(name)), record.word("DIR")
        moved = system and any(system.number(key, default=0.0) for key in ("UX", "UY", "RZ"))
        if direction in ("X", "Y") and not moved and (not system or system.word("TYPE") != "CYLINDRICAL"):
            along = record.number("COORD") * units.length
            source.grid.setdefault(label(record.text("LABEL")), ("X" if direction == "X" else "Y", along))


def read_etabs(text: str, account: Account) -> Source:
    lines = Lines(text)
    if not lines.of("UNITS"):
        raise at_line(1, _("the model does not state its units"))
    stated = lines.of("UNITS")[0]
    force, length, *_temperature = stated.words(2)
    units = Units.named(force, length, stated.number)
    objects = Objects(lines, units, account)
    loads = Loads(lines, objects, units, account)
    versions = [line.parts(1)[1].text("VERSION") for line in lines.of("PROGRAM")[:1]]
    source = Source(
        program=label(" ".join(["ETABS", *versions])),
        storeys=objects.storeys,
        joints=list(objects.joints.values()),
        bars=[bar for bar in objects.bars.values() if bar],
        areas=[area for area in objects.areas.values() if area],
        patterns=list(loads.patterns.values()),
        combinations=loads.combinations(),
    )
    loads.put_mass_source(source)
    _put_grid(source, lines, units)
    for line in lines.of("CONCRETEPREFERENCE"):
        tell_cube_code(line.parts(0)[1].text("CODE"), account)
    for line in lines.of("ACTIVEDOF"):
        source.active = frozenset(folded(" ".join(line.words(1))).split())
    for keyword, count in lines.unread().items():
        if _HARMLESS.fullmatch(keyword):
            account.not_needed(NOT_NEEDED, label(keyword), count)
        else:
            account.left_out(UNREAD_RECORDS, label(keyword), count=count)
    return source
