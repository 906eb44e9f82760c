"""The design moments of a frame's slender columns: by second order, by TS 500's magnification, by fictitious loads."""

from dataclasses import dataclass, replace
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kesit.calculations.frames.analysis import rotation_warnings
from kesit.calculations.frames.build import in_frame
from kesit.calculations.frames.cases import CombinationCalculation
from kesit.calculations.frames.slender_geometry import BendingPlanes, column_geometries
from kesit.calculations.frames.slender_methods import Methods, SwayRule
from kesit.calculations.frames.slender_result import SlenderMoments
from kesit.calculations.frames.slender_sheet import write_slenderness
from kesit.calculations.library import Library
from kesit.codes import ts500
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.names import some_names
from kesit.core.progress import Progress
from kesit.core.schema import About, Flag, Name, Positive
from kesit.frames.layout import layout_warnings
from kesit.frames.model import LATERAL_ROLES, STIFFNESSES, Stiffness
from kesit.frames.storeys import Columns, Storeys
from kesit.sheets.sheet import Sheet

_NAMES_SHOWN = 6


@dataclass(frozen=True, eq=False, kw_only=True)
class SlendernessResult(SlenderMoments):
    def write_sheet(self, sheet: Sheet) -> None:
        write_slenderness(sheet, self)


def _with_names(text: str, names: list[str]) -> str:
    return f"{text} ({some_names(names, _NAMES_SHOWN)})"


def _warnings(result: SlenderMoments) -> list[str]:
    methods, concerned = result.methods, dict[str, list[str]]()
    askew = _("Only bending about the section's axis nearest to the sway is magnified; check the other direction too.")
    for column in result.columns:
        for text in (*column.faults, *([askew] if methods.geometries[column.number].askew else [])):
            concerned.setdefault(text, []).append(column.name)
    warnings = [_with_names(text, names) for text, names in concerned.items()][:20]
    if not methods.storey_shears(methods.lateral.loading).any():
        warnings.append(_("No lateral case acts in this direction, so the fictitious loads add nothing."))
    if methods.shortcuts:
        warnings.append(_("The shortcuts of Özmen et al.'s worked example are used in place of TS 500's own rules."))
    if methods.rule == "braced" and any(sway.phi > 0.05 for sense in result.senses for sway in sense.sway):
        warnings.append(_("All storeys are taken as braced, but the sway test shows that some are not."))
    return list(
        dict.fromkeys([*warnings, *(text for sense in result.senses for text in rotation_warnings(sense.deformed))])
    )


class Slenderness(CombinationCalculation):
    """The combination's earthquake and wind cases act in both senses, and each moment is the greater of the two."""

    label: ClassVar[str] = N_("Slenderness")
    type: Literal["slenderness"] = "slenderness"
    direction: Annotated[
        Literal["X", "Y"],
        About(N_("Sway along"), tip=N_("A plane frame sways along X."), choices={"X": "X", "Y": "Y"}),
    ] = "X"
    columns: Annotated[
        tuple[Name, ...], About(N_("Only these columns"), tip=N_("Names, with semicolons between them; all if empty."))
    ] = ()
    stiffness: Annotated[
        Stiffness,
        About(
            N_("Stiffness for second order"),
            tip=N_("The other two methods start from a first-order analysis on gross sections."),
            choices=STIFFNESSES,
        ),
    ] = "macgregor"
    sway: Annotated[
        SwayRule,
        About(
            N_("Storeys"),
            tip=N_("Whether magnification takes a storey as braced or as free to sway."),
            choices={"test": N_("By TS 500's test"), "sway": N_("All sway"), "braced": N_("All braced")},
        ),
    ] = "test"
    with_bars: Annotated[
        Flag, About(N_("Count the bars in EI"), tip=N_("0.2 EcIc + EsIs in place of 0.4 EcIc. Columns then need bars."))
    ] = False
    shortcuts: Annotated[
        Flag,
        About(
            N_("Shortcuts of Özmen et al."),
            tip=N_("Centre-line lengths, Cm from the end moments, and storey sums from each column's worst case."),
        ),
    ] = False
    drift_factor: Annotated[
        Positive,
        Field(le=10),
        About(N_("Cracked over gross drift"), "c", "", N_("Each column adds the fictitious shear c N Δ/L.")),
    ] = 2.0

    @property
    def code_name(self) -> str:
        return ts500.NAME

    def _reported(self, columns: Columns) -> list[int]:
        names = columns.structure.member_names
        numbers = {names[member]: n for n, run in enumerate(columns.members) for member in run}
        for name in self.columns:
            if name not in numbers:
                raise InputError(_("there is no column named “{name}”").format(name=name), "columns")
        return sorted({numbers[name] for name in self.columns or numbers})

    def run(self, library: Library, progress: Progress) -> SlendernessResult:
        with in_frame(self.frame):
            cases, factors = self.cases(library, progress)
            if cases.frame.plane and self.direction == "Y":
                raise InputError(_("A plane frame sways along X."), "direction")
            gross, cracked, storeys = (
                cases.analyses.uncracked(),
                cases.analyses.under(self.stiffness),
                Storeys(cases.structure),
            )
            reported, planes = (
                self._reported(storeys.columns),
                BendingPlanes(storeys.columns, "XY".index(self.direction)),
            )
            lateral = {case: k for case, k in factors.items() if k and cases.roles[case] in LATERAL_ROLES}
            loadings = {
                sign: cases.combined(factors | {case: sign * k for case, k in lateral.items()})
                for sign in ((1, -1) if lateral else (1,))
            }
            methods = Methods(
                gross=gross,
                storeys=storeys,
                planes=planes,
                geometries=column_geometries(library, planes, self.with_bars),
                permanent=gross.first_order(
                    cases.combined({c: k for c, k in factors.items() if cases.roles[c] == "G"})
                ),
                lateral=gross.first_order(cases.combined(lateral)),
                responses={sign: gross.first_order(loading) for sign, loading in loadings.items()},
                rule=self.sway,
                with_bars=self.with_bars,
                shortcuts=self.shortcuts,
                drift_factor=self.drift_factor,
            )
            senses = [
                methods.sense(sign, cracked.second_order(each, progress), progress) for sign, each in loadings.items()
            ]
        result = SlendernessResult(
            methods=methods, senses=senses, reported=reported, factors=factors, stiffness=self.stiffness
        )
        warnings = [*_warnings(result), *layout_warnings(cases.structure), *cases.warnings(factors)]
        if unknown := [case for case, k in factors.items() if k and cases.roles[case] == "other"]:
            warnings.append(
                _with_names(_("These cases have no kind, so they count as neither permanent nor lateral."), unknown)
            )
        return replace(result, warnings=tuple(warnings))
