"""What Kesit took a frame's storeys to be, on a sheet."""

from collections import Counter

import numpy as np

from kesit.buildings.anatomy import Anatomy
from kesit.core.i18n import _
from kesit.core.names import some_names
from kesit.core.numbers import show
from kesit.frames.model import MEMBER_KINDS
from kesit.sheets.sheet import Column, Part

_COUNTED = ("column", "wall", "beam", "secondary_beam", "cantilever")


def write_storeys(sheet: Part, anatomy: Anatomy) -> None:
    storeys, structure = anatomy.storeys_if_any, anatomy.structure
    if storeys is None:
        return
    part, frame = sheet.part(_("Storeys and their members")), structure.frame
    counts = [Counter("wall" if wall else "column" for wall in anatomy.columns.is_wall[c]) for c in storeys.crossing]
    for beam in anatomy.beams:
        kind = "beam" if beam.kind == "coupling_beam" else beam.kind
        counts[storeys.index_of(structure.xyz[list(beam.run.nodes), 2].mean())][kind] += 1
    spans = {"column": 1, "wall": 1}
    kinds = (Column(_(MEMBER_KINDS[kind]), span=spans.get(kind, 2)) for kind in _COUNTED)
    table = part.table(Column(_("Storey"), span=2), Column("z", "m", 2), Column("h", "m", 2), *kinds, explained=False)
    for n in reversed(range(len(storeys))):
        number = str(storeys.number(n))
        row = table.row(f"{number} ({_('basement')})" if n < storeys.basements else number)
        for value in (storeys.levels[n + 1], storeys.heights[n], *(counts[n][kind] for kind in _COUNTED)):
            row.put(value)
    floors = _("The floors are as given.") if frame.floors else _("Kesit found the floors; landings are not floors.")
    base = _("The base is at z = {z} m, as given.") if frame.base is not None else _("The base is at z = {z} m.")
    part.note(f"{floors} {base.format(z=show(storeys.base, 2))}")
    if storeys.basements:
        part.note(_("The storeys under the base count as held sideways, and not in the building's height."))
    if not np.isclose(storeys.greatest_height, storeys.levels[-1] - storeys.base):
        text = _("The footings are stepped. The height class counts from the lowest: {height} m.")
        part.note(text.format(height=show(storeys.greatest_height, 2)))
    if given := [name for name, member in frame.members.items() if member.kind not in (None, "arm")]:
        part.note(
            _("The kind of these members is given, and not inferred: {names}.").format(names=some_names(given, 20))
        )
