"""The site, the classes, the structural system and the irregularities, as a model's sheet states them."""

from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.verdicts import Clause
from kesit.earthquake.dbybhy_code import Dbybhy2007
from kesit.earthquake.irregularities import irregularities
from kesit.earthquake.lateral_checks import LateralChecks
from kesit.earthquake.system_findings import system_label
from kesit.earthquake.tbdy_code import Tbdy2018
from kesit.earthquake.uses import USES
from kesit.sheets.sheet import Column, Part


def _write_classes(part: Part, found: LateralChecks) -> None:
    code, spectrum = found.code, found.code.spectrum()
    if code.use:
        part.note(f"{_('Use of the building')}: {_(USES[code.use])}.")
    if isinstance(code, Tbdy2018):
        part.step("", _("Site class"), code.site)
        part.step("SS", _("Short-period coefficient"), code.SS, "g")
        part.step("S1", _("One-second coefficient"), code.S1, "g")
        part.step("SDS", _("Short-period design acceleration"), round(float(spectrum.short), 3), "g")
        part.step("SD1", _("One-second design acceleration"), round(float(spectrum.long), 3), "g")
        part.step("BKS", _("Use class"), str(code.BKS))
        part.step("DTS", _("Earthquake design class"), str(code.DTS))
        part.step("BYS", _("Height class"), str(code.BYS(found.height)))
    elif isinstance(code, Dbybhy2007):
        part.step("", _("Site class"), code.soil)
        part.step("A0", _("Effective ground acceleration"), code.A0, "g")
    part.step("I", _("Importance factor"), code.importance_in_force)
    part.step("HN", _("Height of the building"), round(found.height, 3), "m")


def _write_system(part: Part, found: LateralChecks) -> None:
    factors = Column("R", "", 2), Column("R′", "", 2), Column("D", "", 2), Column("T", "s", 3), Column("Vt", "kN", 1)
    table = part.table(Column(_("Direction")), Column(_("Structural system"), span=6), *factors, explained=False)
    for load in found.loads:
        row, system = table.row(load.direction), load.bracing.system
        row.put(system_label(system) if system else _("R as given"))
        period = load.modal.dominant_period if load.modal else load.shear.period
        for value in (load.factors.table_R, load.factors.R, load.factors.D or "–", period, load.base_shear):
            row.put(value)
    part.note(_("R′ is the behaviour factor that is used, after any reductions. Vt is the base shear."))


def _write_irregularities(part: Part, found: LateralChecks) -> None:
    rules, present = found.code.rules, irregularities(found)
    # What could not be checked is not called absent.
    unknown = {finding.clause for finding in found.force_findings() if finding.status == "not_checked"}
    if found.code.plan_irregularity:  # The engineer has said which of A2 and A3 it has.
        unknown.discard(rules.plan)
    torsion = "" if rules.torsion in unknown else f"ηb = {show(found.torsion_ratio, 3)}"
    has_storeys = len(found.floors.weights) > 1
    kinds: dict[str, tuple[str, Clause, str]] = {
        "A1": (_("Torsional irregularity"), rules.torsion, torsion),
        "A2": (_("Floor discontinuity"), rules.plan, ""),
        "A3": (_("Projections in plan"), rules.plan, ""),
        "B1": (_("Weak storey"), rules.weak_storey, f"ηc = {show(found.strength_ratio, 3)}" if has_storeys else ""),
        "B2": (_("Soft storey"), rules.soft_storey, f"ηk = {show(found.softness, 3)}" if has_storeys else ""),
        "B3": (_("Discontinuous columns or walls"), rules.discontinuity, ""),
    }
    headers = (_("Irregularity"), 5), (_("Ratio"), 2), (_("Clause"), 3), (_("Finding"), 2)
    table = part.table(*(Column(text, span=span) for text, span in headers), explained=False)
    for key, (label, clause, ratio) in kinds.items():
        row = table.row(f"{key}  {label}")
        row.put(ratio or "–")
        row.put(clause.reference)
        row.put(_("Present") if key in present else _("Not known") if clause in unknown else _("Absent"))


def write_site(sheet: Part, found: LateralChecks) -> None:
    part = sheet.part(_("Site, classes and structural system: {code}").format(code=found.code.code_name))
    _write_classes(part, found)
    _write_system(part, found)
    _write_irregularities(part, found)
