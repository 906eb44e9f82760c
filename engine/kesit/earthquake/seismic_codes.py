"""The inputs of each code's earthquake loads, and its rules. The methods take floats or sheet cells."""

from collections.abc import Callable, Mapping
from typing import Annotated, ClassVar, Literal, NamedTuple, Self, get_args

from pydantic import Field, model_validator

from kesit.codes import dbybhy2007, tbdy2018
from kesit.codes.clauses.earthquake import TBDY, LateralClauses
from kesit.codes.clauses.earthquake_2007 import DBYBHY
from kesit.codes.clauses.inputs import GIVEN_SITE
from kesit.codes.dbybhy2007 import loads as dbybhy
from kesit.codes.dbybhy2007 import systems as dbybhy_systems
from kesit.codes.systems import System
from kesit.codes.tbdy2018 import classes, modal
from kesit.codes.tbdy2018 import loads as tbdy
from kesit.codes.tbdy2018 import systems as tbdy_systems
from kesit.core.errors import InputError
from kesit.core.formula import Num, Step, minimum, unrecorded
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Flag, NonNegative, Positive
from kesit.core.verdicts import Finding
from kesit.earthquake import descriptions
from kesit.earthquake.uses import BuildingUse
from kesit.frames.model import STIFFNESSES, Stiffness
from kesit.model.library import OnFrame

_Acceleration = Annotated[Positive, Field(le=10)]
_PERIOD_TIP = N_("Leave empty for Rayleigh's period. The code's upper limit applies either way.")
_SYSTEM_TIP = N_("Leave empty for that of the structural system. A typed value is matched to a system.")
_MAP_TIP = N_("From the hazard map, for the design earthquake DD-2.")
_FREQUENT_TIP = N_("From the hazard map, for the frequent earthquake DD-3. The drift check needs it.")


Rescaling = Callable[[Num], Num]
"""From the base shear for drift, which has no limits, to the factor on the drifts under the design loads."""


class Spectrum(NamedTuple):
    """`short` and `long` are TBDY's SDS and SD1; DBYBHY has only the corner periods."""

    TA: Num
    TB: Num
    short: Num = 0.0
    long: Num = 0.0


class Factors(NamedTuple):
    """Those in force in one direction. `table_R` is R before any reduction. DBYBHY has neither D nor Ct."""

    R: Num
    table_R: Num
    D: Num = None
    Ct: Num = None


class SeismicCode(OnFrame):
    usual_stiffness: ClassVar[Stiffness]
    clauses: ClassVar[dict[str, str]]
    """References for the sheet's steps."""
    rules: ClassVar[LateralClauses]
    systems: ClassVar[Mapping[str, System]]
    uses: ClassVar[Mapping[str, tuple[float, float]]]
    """I and n."""
    enough_mass: ClassVar[float]
    """The share that the modes must hold."""
    raising_irregularities: ClassVar[frozenset[str]]
    """Those with which the modal base shear is raised to 0.90 of the equivalent one, and not to 0.80."""
    method: descriptions.ChosenMethod = "equivalent"
    use: BuildingUse = None
    system: str | None = None
    system_y: str | None = None
    automatic_system: Flag = False
    """Kesit chose the system, and changes it when the building gets its first wall or loses its last."""
    slabs: descriptions.Slabs = None
    plan_irregularity: descriptions.PlanIrregularity = None
    even_infills: descriptions.EvenInfills = False
    infills_x: descriptions.InfillsX = ()
    infills_y: descriptions.InfillsY = ()
    basement_walls: descriptions.BasementWalls = False
    whole_slabs: descriptions.WholeSlabs = False
    R: Annotated[
        Annotated[Positive, Field(ge=1, le=10)] | None, About(N_("Behaviour factor"), "R", "", _SYSTEM_TIP)
    ] = None
    importance: Annotated[
        Annotated[Positive, Field(ge=1, le=2)] | None,
        About(N_("Importance factor"), "I", "", N_("Leave empty for that of the building's use.")),
    ] = None
    eccentricity: Annotated[
        NonNegative,
        Field(le=0.5),
        About(
            N_("Accidental eccentricity"), "e/B", "", N_("A share of the floor's size across the load; 0.05 by code.")
        ),
    ] = 0.05
    period_x: Annotated[Positive | None, About(N_("Period along X"), "Tx", "s", _PERIOD_TIP)] = None
    period_y: Annotated[Positive | None, About(N_("Period along Y"), "Ty", "s", _PERIOD_TIP)] = None
    stiffness: Annotated[
        Stiffness | None,
        About(
            N_("Stiffness"),
            tip=N_("If empty, the code's own: cracked sections under TBDY 2018, gross ones under DBYBHY 2007."),
            choices=STIFFNESSES,
        ),
    ] = None
    provisional: Flag = False
    """The site's values are placeholders that Kesit put there, and the engineer has not yet given or accepted them."""

    @model_validator(mode="after")
    def _has_a_system(self) -> Self:
        for name in ("R", "D"):
            if self.system is None and getattr(self, name, 0) is None:
                raise InputError(_("is missing: give it, or choose the structural system"), name)
        return self

    @property
    def code_name(self) -> str:
        raise NotImplementedError

    @property
    def typed_D(self) -> float | None:
        return getattr(self, "D", None)

    @property
    def importance_in_force(self) -> Num:
        if self.importance is not None:
            return self.importance
        return self.uses[self.use][0] if self.use else 1.0

    @property
    def live_shares(self) -> list[float]:
        """The use's n; or else that of each use with this importance factor. The least is first, and is used."""
        if self.use:
            return [self.uses[self.use][1]]
        matching = [n for importance, n in self.uses.values() if importance == self.importance_in_force]
        return sorted(matching or [n for _importance, n in self.uses.values()])

    @property
    def infills_count(self) -> bool:
        """In a storey's effective shear area."""
        return True

    @property
    def stiffness_in_force(self) -> Stiffness:
        return self.stiffness or self.usual_stiffness

    def spectrum(self, step: Step = unrecorded) -> Spectrum:
        raise NotImplementedError

    def elastic(self, T: Num, spectrum: Spectrum) -> Num:
        """The spectral acceleration in g."""
        raise NotImplementedError

    def reduction(self, T: Num, spectrum: Spectrum, factors: Factors) -> Num:
        raise NotImplementedError

    def reduced(self, T: Num, spectrum: Spectrum, factors: Factors) -> Num:
        """SaR in g."""
        return self.elastic(T, spectrum) / self.reduction(T, spectrum, factors)

    def reduced_in_basement(self, T: Num, spectrum: Spectrum) -> Num:
        """For a rigid basement's own masses."""
        raise NotImplementedError

    def least_shear(self, W: Num, spectrum: Spectrum) -> Num:
        raise NotImplementedError

    def limited_period(self, T: Num, HN: Num, storeys: int, factors: Factors) -> Num:
        raise NotImplementedError

    def drift_factor(
        self,
        T: Num,
        W: Num,
        Vt: Num,
        spectrum: Spectrum,
        factors: Factors,
        step: Step = unrecorded,
        rescaling: Rescaling | None = None,
    ) -> Num | None:
        """From a drift ratio under the loads to the figure that the code limits; None if it cannot be found."""
        raise NotImplementedError

    def limits(self, factors: Factors) -> tuple[Num, Num]:
        """On the drift and on θ."""
        raise NotImplementedError

    def second_order_factor(self, theta: Num, factors: Factors) -> Num | None:
        """On the internal forces, if the code allows that in place of stiffening."""
        return None

    def greatest_height(self, torsion_ratio: float, soft_storey: bool) -> float:
        raise NotImplementedError


class _TbdySite(OnFrame):
    """A class of its own, so that the site comes first in the form."""

    SS: Annotated[_Acceleration, About(N_("Short-period coefficient"), "SS", "g", _MAP_TIP)]
    S1: Annotated[_Acceleration, About(N_("One-second coefficient"), "S1", "g", _MAP_TIP)]
    site: Annotated[
        tbdy.Site,
        About(N_("Site class"), tip=N_("ZF needs a study of the site."), choices={z: z for z in get_args(tbdy.Site)}),
    ]
    SS_frequent: Annotated[_Acceleration | None, About(N_("Short-period, DD-3"), "SS,3", "g", _FREQUENT_TIP)] = None
    S1_frequent: Annotated[_Acceleration | None, About(N_("One-second, DD-3"), "S1,3", "g", _FREQUENT_TIP)] = None


class Tbdy2018(SeismicCode, _TbdySite):
    usual_stiffness: ClassVar[Stiffness] = "tbdy2018"
    clauses: ClassVar = {
        key: f"TBDY {number}"
        for key, number in {
            "T": "(4.26)",
            "cap": "4.7.3.2",
            "Sae": "(2.2)",
            "Ra": "(4.1)",
            "Vt": "(4.19)",
            "top": "(4.22)",
            "drift": "(4.34)",
            "theta": "(4.36)",
            "use": "4.7",
            "modes": "(4B.3)",
            "CQC": "(4B.4)",
            "beta": "(4.31)",
        }.items()
    }
    rules: ClassVar = TBDY
    enough_mass: ClassVar = modal.ENOUGH_MASS
    raising_irregularities: ClassVar = frozenset({"A1", "A2", "A3", "B1", "B2", "B3"})
    systems: ClassVar = tbdy_systems.SYSTEMS
    uses: ClassVar = {use: (each.importance, each.n) for use, each in classes.USE_CLASSES.items()}
    system: descriptions.TbdySystem = None
    system_y: descriptions.TbdySystemY = None
    D: Annotated[
        Annotated[Positive, Field(ge=1, le=5)] | None, About(N_("Overstrength factor"), "D", "", _SYSTEM_TIP)
    ] = None
    Ct: Annotated[
        Positive | None,
        About(
            N_("Coefficient of the empirical period"),
            "Ct",
            "",
            N_("Leave empty for the code's: 0.10 for frames, and 0.07 or less with walls."),
        ),
    ] = None
    flexible_joints: Annotated[
        Flag, About(N_("Infills have flexible joints"), tip=N_("The drift limit is then 0.016 in place of 0.008."))
    ] = False

    @property
    def code_name(self) -> str:
        return tbdy2018.NAME

    @property
    def infills_count(self) -> bool:
        return not self.flexible_joints

    @property
    def BKS(self) -> int:
        """The use's; or else the least demanding class whose I is not under the typed one."""
        if self.use:
            return classes.USE_CLASSES[self.use].BKS
        return max((BKS for BKS, each in classes.IMPORTANCE.items() if each >= self.importance_in_force), default=1)

    @property
    def DTS(self) -> classes.DesignClass:
        return classes.DTS(self.spectrum().short, self.BKS)

    def BYS(self, HN: float) -> int:
        return tbdy.height_class(HN, self.DTS.number)

    def spectrum(self, step: Step = unrecorded) -> Spectrum:
        short, long = tbdy.design_coefficients(self.site, self.SS, self.S1)
        text = _("Design coefficient for site class {site}").format(site=self.site)
        short, long = step("SDS", text, short, "g", "TBDY (2.1)"), step("SD1", text, long, "g", "TBDY (2.1)")
        TA, TB = tbdy.corner_periods(short, long)
        TA, TB = (step(name, _("Corner period"), T, "s", "TBDY (2.3)") for name, T in (("TA", TA), ("TB", TB)))
        return Spectrum(TA, TB, short, long)

    def elastic(self, T: Num, spectrum: Spectrum) -> Num:
        return tbdy.Sae(T, spectrum.short, spectrum.long)

    def reduction(self, T: Num, spectrum: Spectrum, factors: Factors) -> Num:
        return tbdy.Ra(T, factors.R, factors.D, self.importance_in_force, spectrum.TB)

    def reduced_in_basement(self, T: Num, spectrum: Spectrum) -> Num:
        return self.elastic(T, spectrum) / tbdy.Ra(T, tbdy_systems.BASEMENT_R, tbdy_systems.BASEMENT_D, 1, spectrum.TB)

    def least_shear(self, W: Num, spectrum: Spectrum) -> Num:
        return tbdy.least_base_shear(W, self.importance_in_force, spectrum.short)

    def limited_period(self, T: Num, HN: Num, storeys: int, factors: Factors) -> Num:
        return minimum(T, tbdy.PERIOD_CAP * tbdy.TpA(factors.Ct, HN))

    def drift_factor(
        self,
        T: Num,
        W: Num,
        Vt: Num,
        spectrum: Spectrum,
        factors: Factors,
        step: Step = unrecorded,
        rescaling: Rescaling | None = None,
    ) -> Num | None:
        if self.SS_frequent is None or self.S1_frequent is None:
            return None
        text = _("Spectral acceleration at the unlimited period")
        design = step("Sae,2", text, self.elastic(T, spectrum), "g", "TBDY (2.2)")
        free = W * design / self.reduction(T, spectrum, factors)
        free = step("Vd", _("Base shear for drift, without the limits"), free, "kN", "TBDY 4.9.1.1")
        short, long = tbdy.design_coefficients(self.site, self.SS_frequent, self.S1_frequent)
        text = _("Design coefficient for DD-3")
        short, long = step("SDS,3", text, short, "g", "TBDY (2.1)"), step("SD1,3", text, long, "g", "TBDY (2.1)")
        ratio = step("λ", _("DD-3 over DD-2"), tbdy.Sae(T, short, long) / design, "", "TBDY (4.34)")
        factor = ratio * tbdy.effective_drift(
            rescaling(free) if rescaling else free / Vt, factors.R, self.importance_in_force
        )
        return step("cδ", _("From Δ/h to the checked drift"), factor, "", "TBDY (4.33)")

    def limits(self, factors: Factors) -> tuple[Num, Num]:
        return tbdy.drift_limit(self.flexible_joints), tbdy.theta_limit(factors.table_R, factors.D)

    def second_order_factor(self, theta: Num, factors: Factors) -> Num:
        return tbdy.second_order_factor(theta, factors.table_R, factors.D)

    def greatest_height(self, torsion_ratio: float, soft_storey: bool) -> float:
        return tbdy.greatest_height(self.DTS.number, torsion_ratio <= 2 and not soft_storey)


class _DbybhySite(OnFrame):
    A0: Annotated[
        Positive,
        Field(le=2),
        About(N_("Effective ground acceleration"), "A0", "g", N_("0.40, 0.30, 0.20 and 0.10 in zones 1 to 4.")),
    ]
    soil: Annotated[
        dbybhy.Soil,
        About(
            N_("Site class"),
            tip=N_("It sets the spectrum's corner periods."),
            choices={z: z for z in dbybhy.CORNER_PERIODS},
        ),
    ]


class Dbybhy2007(SeismicCode, _DbybhySite):
    usual_stiffness: ClassVar[Stiffness] = "gross"
    clauses: ClassVar = {"Sae": "DBYBHY (2.1)", "Vt": "DBYBHY (2.4)", "top": "DBYBHY (2.8)"}
    rules: ClassVar = DBYBHY
    enough_mass: ClassVar = dbybhy.ENOUGH_MASS
    raising_irregularities: ClassVar = frozenset({"A1", "B2", "B3"})
    systems: ClassVar = dbybhy_systems.SYSTEMS
    uses: ClassVar = dbybhy_systems.USES
    system: descriptions.DbybhySystem = None
    system_y: descriptions.DbybhySystemY = None

    @property
    def code_name(self) -> str:
        return dbybhy2007.NAME

    def spectrum(self, step: Step = unrecorded) -> Spectrum:
        text = _("Corner period for site class {site}").format(site=self.soil)
        TA, TB = dbybhy.CORNER_PERIODS[self.soil]
        return Spectrum(step("TA", text, TA, "s"), step("TB", text, TB, "s"))

    def elastic(self, T: Num, spectrum: Spectrum) -> Num:
        return dbybhy.A(T, self.A0, self.importance_in_force, spectrum.TA, spectrum.TB)

    def reduction(self, T: Num, spectrum: Spectrum, factors: Factors) -> Num:
        return dbybhy.Ra(T, factors.R, spectrum.TA)

    def reduced_in_basement(self, T: Num, spectrum: Spectrum) -> Num:
        return self.elastic(T, spectrum) / dbybhy.BASEMENT_RA

    def least_shear(self, W: Num, spectrum: Spectrum) -> Num:
        return dbybhy.least_base_shear(W, self.A0, self.importance_in_force)

    def limited_period(self, T: Num, HN: Num, storeys: int, factors: Factors) -> Num:
        limit = dbybhy.greatest_period(storeys)
        return T if limit == float("inf") else minimum(T, limit)

    def drift_factor(
        self,
        T: Num,
        W: Num,
        Vt: Num,
        spectrum: Spectrum,
        factors: Factors,
        step: Step = unrecorded,
        rescaling: Rescaling | None = None,
    ) -> Num:
        return step("cδ", _("From Δ/h to the checked drift"), dbybhy.effective_drift(1, factors.R))

    def limits(self, factors: Factors) -> tuple[Num, Num]:
        return dbybhy.DRIFT_LIMIT, dbybhy.THETA_LIMIT

    def greatest_height(self, torsion_ratio: float, soft_storey: bool) -> float:
        return dbybhy.greatest_height(self.A0, torsion_ratio, soft_storey)


Direction = Literal["X", "Y"]


def site_findings(code: SeismicCode) -> list[Finding]:
    lacks = _("they are placeholders: give the site's own, or accept them")
    return [GIVEN_SITE.not_checked(lacks, field=("provisional",))] if code.provisional else []
