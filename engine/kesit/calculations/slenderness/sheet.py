"""The sheet of a frame's slender columns."""

from collections.abc import Sequence

from kesit.calculations.shared.frame_sheet import combination_text, stiffness_note
from kesit.calculations.slenderness.charts import magnifier_chart, moments_chart
from kesit.calculations.slenderness.result import ColumnMoments, SlendernessResult
from kesit.calculations.slenderness.schedule import write_schedule
from kesit.codes.clauses import slenderness as clauses
from kesit.codes.ts500 import slenderness as ts500
from kesit.core.formula import Num, Step, all_of, maximum, total
from kesit.core.i18n import _
from kesit.design.slenderness import magnification
from kesit.design.slenderness.column_geometry import alpha_of
from kesit.design.slenderness.magnification import Critical, Demand, SlenderMember
from kesit.design.slenderness.methods import Sense, fictitious_shear
from kesit.design.slenderness.stability import creep_ratio
from kesit.sheets.sheet import Cell, Column, Part, Sheet, Table, TableRow

_MOST_COLUMNS = 400
_Worked = dict[int, tuple[SlenderMember, Critical, Num]]
"""By column: the cells of its member, of its buckling load and of its Nd."""


def _into(table: Table, row: TableRow) -> Step:
    """Puts each step under its symbol, if the table has that, and dashes under the ones that are passed over."""
    symbols = [column.symbol for column in table.columns]

    def step(
        symbol: str, description: str, value: Num, unit: str = "", clause: str = "", *, solved: bool = False
    ) -> Num:
        if symbol not in symbols:
            return value
        while len(row.cells) < symbols.index(symbol):
            row.put("–")
        return row.put(value)

    return step


def _table(part: Part, first: str, *columns: tuple[str, str, int | None]) -> Table:
    span = max(10 // len(columns), 1)
    return part.table(Column(first, span=12 - span * len(columns)), *(Column(*column, span) for column in columns))


def _sense_text(sense: Sense) -> str:
    return _("lateral load as given") if sense.sign > 0 else _("lateral load reversed")


class _Writer:
    def __init__(self, sheet: Sheet, result: SlendernessResult) -> None:
        self.sheet, self.result, self.methods = sheet, result, result.methods
        crossing = self.methods.storeys.crossing
        self.shown: list[ColumnMoments] = []
        storeys: set[int] = set()
        by_severity = sorted(result.columns, key=lambda each: each.severity, reverse=True)
        # The headlines and the full steps are those of the governing column, which need not be the most magnified.
        always = {result.columns[result.governing].number, by_severity[0].number}
        for column in sorted(by_severity, key=lambda each: each.number not in always):
            more = storeys | {sense.columns[column.number].storey for sense in result.senses}
            if column.number in always or more == storeys or sum(len(crossing[n]) for n in more) <= _MOST_COLUMNS:
                storeys = more
                self.shown.append(column)
        self.shown.sort(key=lambda column: column.number)
        self.storeys = sorted(storeys)
        self.involved = sorted({*(k for n in storeys for k in crossing[n].tolist()), *(c.number for c in self.shown)})
        self.members: dict[int, dict[str, Num]] = {}
        self.limits: list[Num] = []

    def write_geometry(self, part: Part) -> None:
        part.note(
            _("Sc and Sb are the sums of EI/l of the columns and the uncracked beams at the bottom (1) and top (2).")
        )
        joints = [
            (f"{name}{end}", unit, decimals)
            for end in "12"
            for name, unit, decimals in (("Sc", "kNm", 0), ("Sb", "kNm", 0), ("α", "", 3))
        ]
        bars = [("EsIs", "kNm²", 0)] if self.methods.with_bars else []
        table = _table(part, _("Column"), *joints, ("ln", "m", 3), ("i", "m", 4), ("EcIc", "kNm²", 0), *bars)
        for n in self.involved:
            geometry, member = self.methods.geometries[n], self.result.senses[0].columns[n].member
            row, cells = table.row(geometry.name), {}
            for key, end in zip(("alpha_1", "alpha_2"), geometry.ends, strict=True):
                alpha = alpha_of(row.put(end.columns), row.put(end.beams), end)
                cell = row.put("∞" if alpha is None else alpha)
                cells[key] = None if alpha is None else cell
            for key in ("ln", "radius", "EcIc", *(["EsIs"] if bars else [])):
                cells[key] = row.given(round(getattr(member, key), 9))
            self.members[n] = cells

    def _sways(self, sense: Sense, storey: int) -> bool:
        """Or has a column that does."""
        return sense.sway[storey].sways or any(work.storey == storey and work.member.sway for work in sense.columns)

    def _write_sway(self, part: Part, sense: Sense) -> dict[int, Cell]:
        """Returns Rm for the storeys that have their own."""
        part.note(_("Sway test, TS 500 (7.13): a storey is braced while φ is at most 0.05."))
        columns = ("Δ", "mm", 3), ("Vf", "kN", 2), ("ΣNd/l", "kN/m", 1), ("φ", "", 4), (_("Taken as"), "", None)
        table, ratios = _table(part, _("Storey"), *columns, ("ΣVgd", "kN", 2), ("ΣVd", "kN", 2), ("Rm", "", 3)), {}
        part.note(_("ΣNd/l is the greater of this combination's and that of the code's own gravity loads."))
        for n in self.storeys:
            sway, row = sense.sway[n], table.row(str(self.methods.storeys.number(n)))
            drift, shear, load = (
                row.put(value, "solved") for value in (1e3 * sway.drift, sway.shear, sway.sum_N_over_l)
            )
            row.put(ts500.sway_index(drift / 1000, load, shear))
            row.put(_("sway") if sway.sways else _("braced"))
            shears = row.put(sway.permanent_shear, "solved"), row.put(sway.design_shear, "solved")
            if self._sways(sense, n) and sway.design_shear:
                ratios[n] = row.put(creep_ratio(*shears))
            else:
                row.put("–")
        return ratios

    def _write_buckling_loads(self, part: Part, sense: Sense, ratios: dict[int, Cell]) -> _Worked:
        forces = ("Nd", "kN", 1), ("Ngd", "kN", 1), ("Rm", "", 3)
        steps = ("k", "", 3), ("lk", "m", 3), ("lk/i", "", 1), ("EI", "kNm²", 0), ("Nk", "kN", 0)
        table, worked = _table(part, _("Column"), *forces, *steps), {}
        for n in self.involved:
            work, row = sense.columns[n], table.row(self.methods.geometries[n].name)
            Nd, permanent = row.put(work.demand.Nd, "solved"), row.put(work.permanent_N, "solved")
            by_axial = work.demand.Nd > 0 and not (work.member.sway and sense.sway[work.storey].design_shear)
            Rm = row.put(creep_ratio(permanent, Nd) if by_axial else ratios.get(work.storey, work.member.Rm))
            member = work.member._replace(Rm=Rm, **self.members[n])
            worked[n] = member, magnification.critical(member, _into(table, row)), Nd
        return worked

    def _write_storey_factors(
        self, part: Part, sense: Sense, worked: _Worked
    ) -> dict[int, tuple[Num, Num, Num | None]]:
        swaying, found = [n for n in self.storeys if self._sways(sense, n)], {}
        if not swaying:
            return {}
        part.note(_("Sway storeys, TS 500 (7.27) and (7.28): ΣNd may be at most 0.45 ΣNk."))
        table = _table(part, _("Storey"), ("ΣNd", "kN", 1), ("ΣNk", "kN", 0), ("βs", "", 3), (_("Verdict"), "", None))
        for n in swaying:
            row, columns = (
                table.row(str(self.methods.storeys.number(n))),
                [worked[k] for k in self.methods.storeys.crossing[n].tolist()],
            )
            if self.methods.shortcuts:
                sum_Nd = row.put(sense.storey_loads[n].sum_Nd, "solved")
            else:
                sum_Nd = row.put(total(*(Nd for _member, _found, Nd in columns)))
            sum_Nk = row.put(total(*(critical.Nk for member, critical, _Nd in columns if not member.leans)))
            beta_s = magnification.storey_factor(sum_Nd, sum_Nk, _into(table, row)) if sum_Nk.value else None
            if beta_s is None:
                row.put("–")
            self.limits.append(sum_Nd <= ts500.GREATEST_STOREY_LOAD * sum_Nk)
            row.put(self.sheet.judged(self.limits[-1]), "verdict")
            found[n] = sum_Nd, sum_Nk, beta_s
        return found

    def write_magnification(self, sense: Sense, detail: Part) -> dict[int, Num | None]:
        """Returns each shown column's Md. The governing column's steps go into `detail`."""
        part = self.sheet.part(f"{_('Moment magnification')}: {_sense_text(sense)}", detail=True)
        worked = self._write_buckling_loads(part, sense, self._write_sway(part, sense))
        storeys = self._write_storey_factors(part, sense, worked)
        part.note(_("M1 is positive in single curvature. Mmin is Nd times the minimum eccentricity, TS 500 (6.16)."))
        given = ("M1", "kNm", 2), ("M2", "kNm", 2), ("Mmin", "kNm", 2), ("fck·Ac", "kN", 0)
        steps = ("λ0", "", 1), ("Cm", "", 3), ("β", "", 3), ("λp", "", 1), ("Md", "kNm", 2)
        table, moments, governing = (
            _table(part, _("Column"), *given, *steps),
            {},
            self.result.columns[self.result.governing],
        )
        for column in self.shown:
            (member, critical, Nd), work, row = (
                worked[column.number],
                sense.columns[column.number],
                table.row(column.name),
            )
            M1, M2, least = (row.put(value, "solved") for value in work.demand[1:4])
            demand = Demand(Nd, M1, M2, least, row.put(work.demand.squash), work.demand.Cm)
            sums = storeys.get(work.storey, (None, None, None))
            moments[column.number] = magnification.magnified(member, critical, demand, sums[2], _into(table, row)).Md
            while len(row.cells) < len(table.columns):
                row.put("–")
            if column is governing and sense is column.sense:
                _write_steps(
                    detail.part(
                        _("Detailed calculation of column {name}").format(name=column.name) + f": {_sense_text(sense)}"
                    ),
                    member,
                    demand,
                    sums[:2],
                )
        shown = [worked[column.number] for column in self.shown]
        self.limits.append(
            maximum(*(critical.slenderness for _member, critical, _Nd in shown)) <= ts500.GREATEST_SLENDERNESS
        )
        return moments

    def write_comparison(self, part: Part, magnified: Sequence[dict[int, Num | None]]) -> dict[int, list[Cell]]:
        moments = (
            ("M", "kNm", 2),
            ("Md,II", "kNm", 2),
            ("Md,β", "kNm", 2),
            ("δβ", "%", 1),
            ("Md,F", "kNm", 2),
            ("δF", "%", 1),
        )
        table, rows = _table(part, _("Column"), (_("Storey"), "", 0), *moments), {}
        for column in self.shown:
            row, both = table.row(column.name), [each[column.number] for each in magnified]
            row.put(column.storey)
            row.put(column.first_order, "solved")
            second = row.put(column.second_order, "solved")
            for value, moment in ((column.magnification, None), (column.fictitious, column.fictitious)):
                cell = (
                    row.put("–")
                    if value is None
                    else row.put(maximum(*both))
                    if moment is None
                    else row.put(moment, "solved")
                )
                row.put("–" if column.difference(value) is None else 100 * (cell / second - 1))
            rows[column.number] = row.cells
        part.note(
            _(
                "M is the first-order moment. Md,II comes from second-order analysis, Md,β from TS 500's "
                "magnification and Md,F from fictitious loads; δ is the difference from Md,II. Each is the "
                "maximum along the column."
            )
        )
        part.note(_("Md,II is found on cracked sections, so δ also includes the moment that cracking redistributes."))
        if len(self.shown) < len(self.result.columns):
            text = _("Only the storeys of the {count} most affected columns are listed. Name others to see theirs.")
            part.note(text.format(count=len(self.shown)))
        return rows


def _write_steps(part: Part, member: SlenderMember, demand: Demand, sums: tuple[Num, Num]) -> None:
    def repeated(symbol: str, description: str, value: Num, unit: str = "", clause: str = "") -> Num:
        return None if value is None else part.step(symbol, description, value, unit, clause)

    member = member._replace(
        alpha_1=repeated("α1", _("Restraint at the bottom"), member.alpha_1, "", "TS 500 (7.16)"),
        alpha_2=repeated("α2", _("Restraint at the top"), member.alpha_2, "", "TS 500 (7.16)"),
        ln=repeated("ln", _("Clear height"), member.ln, "m"),
        radius=repeated("i", _("Radius of gyration"), member.radius, "m"),
        EcIc=repeated("EcIc", _("Gross bending stiffness"), member.EcIc, "kNm²"),
        Rm=repeated("Rm", _("Creep ratio"), member.Rm),
    )
    demand = demand._replace(
        Nd=repeated("Nd", _("Axial force"), demand.Nd, "kN"),
        M1=repeated("M1", _("Smaller end moment"), demand.M1, "kNm"),
        M2=repeated("M2", _("Larger end moment"), demand.M2, "kNm"),
        least_moment=repeated(
            "Mmin", _("Moment of the minimum eccentricity"), demand.least_moment, "kNm", "TS 500 (6.16)"
        ),
    )
    critical, beta_s = magnification.critical(member, part.step), None
    if member.sway:
        sum_Nd = repeated("ΣNd", _("Axial force of the storey"), sums[0], "kN")
        sum_Nk = repeated("ΣNk", _("Buckling load of the storey"), sums[1], "kN")
        beta_s = magnification.storey_factor(sum_Nd, sum_Nk, part.step) if sum_Nk.value else None
    magnification.magnified(member, critical, demand, beta_s, part.step)


def _write_fictitious(part: Part, result: SlendernessResult) -> None:
    part.note(
        _("Özmen, Girgin and Darılmaz: the forces H are added to the lateral load, and the analysis is repeated.")
    )
    factor = part.input("c", _("Cracked over gross drift"), result.methods.drift_factor)
    table = _table(part, _("Storey"), ("ΣN", "kN", 2), ("Δ", "mm", 3), ("L", "m", 3), ("V", "kN", 3), ("H", "kN", 3))
    part.note(_("H is the storey's V less that of the storey above."))
    above: Num = None
    for n, storey in reversed(list(enumerate(result.senses[0].fictitious_storeys))):
        row = table.row(str(result.methods.storeys.number(n)))
        axial, drift = row.put(storey.sum_N, "solved"), row.put(1e3 * storey.drift, "solved")
        shear = row.put(fictitious_shear(factor, axial, drift / 1000, row.put(storey.height)))
        row.put(shear if above is None else shear - above)
        above = shear


def _headlines(sheet: Sheet, part: Part, column: ColumnMoments, cells: list[Cell]) -> None:
    for symbol, method, cell in (
        ("Md,II", _("Second order"), cells[3]),
        ("Md,β", _("Magnification"), cells[4]),
        ("Md,F", _("Fictitious loads"), cells[6]),
    ):
        if not isinstance(cell.value, str):
            sheet.headlines.append(part.step(symbol, f"{method}: {column.name}", cell, "kNm"))


def write_sheet(sheet: Sheet, result: SlendernessResult) -> None:
    writer, findings = _Writer(sheet, result), sheet.part(_("Result"))
    axis = "XY"[result.methods.planes.axis]
    findings.note(
        _("{combination}, with sway along {axis}.").format(
            combination=combination_text(result.factors, result.generated), axis=axis
        )
    )
    schedule, comparison = sheet.part(_("Design moments")), sheet.part(_("Comparison of the methods"), detail=True)
    sheet.part().figures(moments_chart(result), magnifier_chart(result))
    detail, part = sheet.part(), sheet.part(_("Second-order analysis"))
    stiffness_note(part, result.methods.gross.structure, result.stiffness)
    part.note(_("The other two methods start from a first-order analysis on gross sections."))
    _write_fictitious(sheet.part(_("Fictitious loads")), result)
    writer.write_geometry(sheet.part(_("Columns"), detail=True))
    rows = writer.write_comparison(comparison, [writer.write_magnification(sense, detail) for sense in result.senses])
    governing = result.columns[result.governing]
    write_schedule(sheet, schedule, result)
    _headlines(sheet, findings, governing, rows[governing.number])
    # The sheet may leave out the column that breaks a limit.
    limits = clauses.SLENDERNESS, clauses.COLUMN_BUCKLING, clauses.STOREY_BUCKLING
    broken = any(each.clause in limits and each.status == "fails" for each in result.clauses)
    holds = False if broken else all_of(*writer.limits)
    sheet.headlines.append(findings.verdict(_("TS 500's limits on slenderness and buckling"), sheet.judged(holds)))
    sheet.reword(result.with_printed_names)
