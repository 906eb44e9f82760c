"""The working of one designed beam, for its own sheet or for a building's."""

from collections.abc import Iterator

from kesit.calculations.beam_design.charts import elevation_chart, moments_chart, sections_chart
from kesit.calculations.shared.check_sheet import write_checks
from kesit.calculations.shared.digest import digest
from kesit.core.formula import Num, all_of
from kesit.core.i18n import N_, _
from kesit.core.numbers import show
from kesit.core.verdicts import STATUS_WORDS
from kesit.design.beams import flexure, shear
from kesit.design.beams.beam_bars import TieSet, write_bars
from kesit.design.beams.checks import PLACE_WORDS, ZONE_WORDS, candidates, zone_strength
from kesit.design.beams.designed import DesignedBeam
from kesit.design.beams.figures import OPPOSITE, Figures, bars_at, bent_of
from kesit.design.check import Check
from kesit.design.member import usage
from kesit.sheets.sheet import Column, Part, Sheet

ROLE_WORDS = {
    "frame": N_("Frame beam"),
    "secondary": N_("Secondary beam"),
    "cantilever": N_("Cantilever"),
    "grade": N_("Grade beam"),
    "coupling": N_("Coupling beam"),
}
PIECE_WORDS = {
    "top": N_("Top bars"),
    "bottom": N_("Bottom bars"),
    "top_i": N_("Extra top bars at i"),
    "top_j": N_("Extra top bars at j"),
    "bottom_i": N_("Extra bottom bars at i"),
    "bottom_j": N_("Extra bottom bars at j"),
    "span": N_("Extra bars in the span"),
    "side": N_("Side bars"),
    "ties": N_("Ties"),
    "hangers": N_("Hanger ties"),
    "legs": N_("Inner legs of the ties"),
    "cross_ties": N_("Cross-ties between the side bars"),
}
_LEVEL_WORDS = {"top": N_("top, continuous"), "bottom": N_("bottom, continuous"), **PLACE_WORDS}


def _write_inputs(part: Part, designed: DesignedBeam) -> Figures:
    beam, found = designed.beam, designed.figures
    body = found.body
    always = {
        "bw": ("bw", _("Width of the web"), "mm"),
        "h": ("h", _("Depth"), "mm"),
        "ln": ("ln", _("Clear span"), "m"),
        "cover": ("cc", _("Clear cover"), "mm"),
    }
    if_any = {
        "overhangs": ("b−bw", _("Flange beyond the web"), "mm"),
        "hf": ("hf", _("Slab thickness"), "mm"),
        "compression": ("Nd", _("Axial force"), "kN"),
        "tension": ("Nt", _("Axial tension"), "kN"),
        "equilibrium_torque": ("Teq", _("Equilibrium torsion"), "kNm"),
        "elastic_torque": ("Tel", _("Torque of the analysis"), "kNm"),
    }
    shown = always | {key: row for key, row in if_any.items() if getattr(body, key)}
    cells = {key: part.input(symbol, text, getattr(body, key), unit) for key, (symbol, text, unit) in shown.items()}
    concrete, steel = part.inputs(beam.concrete, "fck", "gamma"), part.inputs(beam.steel, "fyk", "gamma")
    tie_steel = beam.tie_steel and part.inputs(beam.tie_steel, "fyk", "gamma")
    return found._replace(
        body=body._replace(**cells), strengths=flexure.strengths_of(concrete, steel, tie_steel, part.step)
    )


def _write_bending(part: Part, designed: DesignedBeam, found: Figures) -> Figures:
    table = part.table(
        Column(_("Location"), span=4),
        Column(_("Bars"), span=4),
        Column("As", "mm²", 0, 2),
        Column("d′", "mm", 1, 2),
        explained=False,
    )
    layers = {}
    for place, words in _LEVEL_WORDS.items():
        row, layer = table.row(_(words)), found.layers[place]
        row.put(write_bars(bars_at(designed.detail.bars, place)))
        layers[place] = layer._replace(area=row.put(layer.area), inset=row.put(layer.inset))
    part.note(
        _("d′ runs from the nearer face to the bars' centroid. At the neutral axis c, the forces ΣF add up to zero.")
    )
    if found.pull > 0:
        text = _(
            "Each Md includes h/2 times {force} kN, for the axial tension and the torsion that the side bars "
            "do not resist."
        )
        part.note(text.format(force=show(found.pull, 1)))
    numbers = ("d", "mm", 1), ("c", "mm", 1), ("ΣF", "kN", 2), ("Md", "kNm", 1), ("Mr", "kNm", 1), ("Md/Mr", "", 2)
    table = part.table(
        Column(_("Location"), span=3), *(Column(*each, span=2 if each[0][0] == "M" else 1) for each in numbers)
    )
    Md, Mr = {}, {}
    for place, opposite in OPPOSITE.items():
        row, bent = table.row(_(PLACE_WORDS[place])), bent_of(found.body, layers, place, opposite)
        bent = bent._replace(d=row.put(bent.d), overhangs=bent.overhangs if designed.beam.overhangs else None)
        if bent.spread < 1e-9:
            bent = bent._replace(spread=None)
        c = row.put(found.c[place], "solved")
        row.put(flexure.net_force(found.strengths, bent, c))
        Md[place], Mr[place] = row.put(found.Md[place]), row.put(flexure.moment_at(found.strengths, bent, c))
        row.put(Md[place] / Mr[place])
    return found._replace(layers=layers, Md=Md, Mr=Mr)


def _write_shear(part: Part, designed: DesignedBeam, found: Figures) -> tuple[Figures, TieSet]:
    body, strengths, rules, own = found.body, found.strengths, found.rules, designed.detail.ties
    given = part.part(detail=True)
    ties = own._replace(
        diameter=given.input("φw", _("Tie diameter"), own.diameter, "mm"),
        legs=given.step("n", _("Legs of a tie"), own.legs),
        at_ends=given.input("sk", _("Tie spacing in the end zones"), own.at_ends, "mm"),
        in_middle=given.input("so", _("Tie spacing in the middle"), own.in_middle, "mm"),
    )
    part.note(digest(given))
    innermost = max(found.layers, key=lambda place: found.layers[place].inset.value + found.sunk[place])
    depth = body.h - found.layers[innermost].inset
    if sunk := found.sunk[innermost]:
        depth -= part.step("Δd", _("Depth lost to extra bars in an inner row"), sunk, "mm")
    d = part.step("d", _("Minimum effective depth"), depth, "mm")
    Vcr = part.step(
        "Vcr", _("Diagonal cracking strength"), shear.cracking_shear(body, strengths, d), "kN", "TS 500 (8.1)"
    )
    if found.twist.Td:
        corner = body.cover + ties.diameter + found.largest_bar / 2
        found = found._replace(twist=shear.twist_of(body, strengths, corner, part.step))
    hinges = shear.hinge_shears(found.Mr, found.ends, body.ln)
    if rules.high and rules.yields:
        hinges = (
            part.step("Vpi", _("Shear of the hinges, i hogging"), hinges[0], "kN", "TBDY (7.9)"),
            part.step("Vpj", _("Shear of the hinges, j hogging"), hinges[1], "kN", "TBDY (7.9)"),
        )
        part.note(_("Vc is zero in an end zone if the earthquake gives over half of the analysis shear, or of Ve."))
        part.note(_("Vdy,i and Vdy,j are the simple span's shears that add to Vpi and to Vpj."))
    if rules.seismic and rules.capped:
        part.note(_("VD is the shear with the seismic part multiplied by D."))
    symbols = "Vd", "VD", "Vdy,i", "Vdy,j", "Ve", "Vc", "Vr"
    table = part.table(
        Column(_("Zone"), span=3), *(Column(each, "kN", 1) for each in symbols), Column("Ve/Vr", "", 2, 2)
    )
    used = True, rules.seismic and rules.capped, *[rules.high and rules.yields] * 2
    found = found._replace(d=d, Vcr=Vcr, zones=dict(found.zones))
    for zone in (zone for zone, has in found.has_zone.items() if has):
        row = table.row(_(ZONE_WORDS[zone]))
        cells = [row.put(value if shown else "–") for value, shown in zip(found.shears[zone], used, strict=True)]
        shears = shear.ZoneShears._make(cell if shown else 0.0 for cell, shown in zip(cells, used, strict=True))
        Ve = row.put(shear.design_shear(shears, hinges, rules))
        needs = shear.zone_of(zone, shears, Ve, Vcr, found.ends, rules)
        found.zones[zone] = needs._replace(Vc=row.put(needs.Vc))
        Vr = row.put(zone_strength(found, ties, zone))
        row.put(Ve / Vr if Vr.value > 0 else "–")
    return found, ties


def _governing(designed: DesignedBeam, found: Figures, ties: TieSet) -> Iterator[Check]:
    """Of checks that differ only in their place, the one nearest its limit. With cells, where it has a formula."""
    live = {check.key: check for check, applies, _doubt in candidates(found, ties) if applies}
    alike: dict[tuple[str, str], list[Check]] = {}
    for check in designed.checks:
        alike.setdefault((check.rule.key, check.label.partition(":")[0]), []).append(check)
    for checks in alike.values():
        worst = max(checks, key=usage)
        yield worst if worst.outcome else live.get(worst.key, worst)


def _write_pieces(part: Part, designed: DesignedBeam) -> None:
    columns = ("n", "", 0), ("φ", "mm", 0), ("x1", "m", 2), ("x2", "m", 2), ("L", "m", 2, 2), (_("Mass"), "kg", 1, 2)
    table, detail = (
        part.table(Column(_("Bars"), span=4), *(Column(*each) for each in columns), explained=False),
        designed.detail,
    )
    for piece in designed.pieces:
        row = table.row(_(PIECE_WORDS[piece.role]))
        for value in (
            piece.number,
            piece.diameter,
            *detail.extents.get(piece.role, ("–", "–")),
            piece.length / 1e3,
            piece.mass,
        ):
            row.put(value)
    part.note(
        _(
            "Extra bars are needed from x1 to x2, measured from face i. L is the cut length of a whole bar, which may "
            "serve other spans too."
        )
    )
    for load, count in zip(designed.beam.envelope.hung, detail.hanger_counts(), strict=True):
        text = _("{count} further ties hang up the {force} kN at x = {x} m.")
        part.note(text.format(count=count, force=show(load.force, 1), x=show(load.x, 2)))
    if designed.beam.seismic:
        part.note(
            _(
                "Ties have 135° hooks, and the first is within 50 mm of the face. No laps in joints, end zones or the "
                "bottom at mid-span; along a bottom lap, ties are at most h/4 and 100 mm apart (TBDY 7.4.3.2)."
            )
        )


def write_beam(sheet: Sheet, part: Part, designed: DesignedBeam) -> Num:
    """Returns the live condition that all its checks with numbers hold; None if its section cannot be designed."""
    beam = designed.beam
    if beam.unfit:
        part.note(f"{_(STATUS_WORDS['not_checked'])}: {beam.unfit}", warning=True)
        return None
    size, bars, tie_text = designed.texts()
    part.note(f"{_(ROLE_WORDS[beam.role])}, {size}: {bars}; {tie_text}")
    part.figures(elevation_chart(designed))
    sizes = part.part(_("Sizes and materials"))
    found = _write_inputs(sizes.part(detail=True), designed)
    sizes.note(digest(sizes))
    found = _write_bending(part.part(_("Bending")), designed, found)
    found, ties = _write_shear(part.part(_("Shear and torsion")), designed, found)
    conditions = write_checks(sheet, part.part(_("Checks")), list(_governing(designed, found, ties)))
    _write_pieces(part.part(_("Bar list"), detail=True), designed)
    part.part().figures(sections_chart(designed), moments_chart(designed))
    return all_of(*conditions)
