"""The slenderness of one column, on its sheet."""

from kesit.core.i18n import _
from kesit.design.columns.framing import AXES, Buckling
from kesit.design.columns.slender import Slender, Stiffness, slender_of, stiffness_of
from kesit.design.columns.stages import Checked
from kesit.sheets.sheet import Column, Sheet


def write_slenderness(sheet: Sheet, row: Checked) -> dict[tuple[str, bool], Slender]:
    """Returns the cells of `Member.slender`."""
    if not row.framing.buckling:
        return {}
    part, found = sheet.part(_("Slenderness")), {}
    stiffness = {}
    for axis in AXES:
        radius, EcIc, squash = stiffness_of(row.built, axis)
        stiffness[axis] = Stiffness(
            radius=part.step(f"i{axis}", _("Radius of gyration"), radius, "m", solved=True),
            EcIc=part.step(f"EcIc,{axis}", _("Gross bending stiffness"), EcIc, "kNm²", solved=True),
            squash=squash,
        )
    given = ("k", "", 3), ("ln", "m", 2), ("Rm", "", 2), ("ΣNd", "kN", 0), ("ΣNk", "kN", 0)
    derived = ("lk/i", "", 1), ("Nk", "kN", 0), ("βs", "", 3), ("Np", "kN", 0)
    table = part.table(Column(_("Bending about"), span=3), *(Column(*each) for each in (*given, *derived)))
    for (axis, seismic), buckling in sorted(row.framing.buckling.items()):
        if (row.member.seismic_N_range if seismic else row.member.static_N) is None:
            continue
        cells = table.row(f"{axis}, {_('with earthquake') if seismic else _('without earthquake')}")
        values = [cells.put("–" if value is None else value, "solved") for value in buckling]
        known = Buckling._make(None if value is None else cell for value, cell in zip(buckling, values, strict=True))
        found[axis, seismic] = slender_of(known, stiffness[axis], cells.put)
        while len(cells.cells) < len(table.columns):
            cells.put("–")
    part.note(
        _(
            "Where lk/i is above 22, the minimum eccentricity is magnified by TS 500 (7.24) with Cm = 1. In a "
            "sway storey it takes the greater of β and βs, or above the axial force Np their product, TS 500 "
            "(7.29)."
        )
    )
    return found
