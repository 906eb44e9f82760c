"""The inputs and rules of TBDY 2018's earthquake loads."""

from typing import Annotated, ClassVar, get_args

from pydantic import Field

from kesit.codes import tbdy2018
from kesit.codes.clauses.earthquake import TBDY
from kesit.codes.tbdy2018 import classes, modal
from kesit.codes.tbdy2018 import loads as tbdy
from kesit.codes.tbdy2018 import systems as tbdy_systems
from kesit.core.formula import Num, Step, minimum, unrecorded
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Flag, Positive
from kesit.earthquake import descriptions
from kesit.earthquake.seismic_codes import SYSTEM_TIP, Factors, Rescaling, SeismicCode, Spectrum
from kesit.frames.model import Stiffness
from kesit.model.library import OnFrame

_Acceleration = Annotated[Positive, Field(le=10)]
_MAP_TIP = N_("From the hazard map, for the design earthquake DD-2.")
_FREQUENT_TIP = N_("From the hazard map, for the frequent earthquake DD-3. The drift check needs it.")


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
    drift_symbol: ClassVar[str] = "λ·δ/h"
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
        Annotated[Positive, Field(ge=1, le=5)] | None, About(N_("Overstrength factor"), "D", "", SYSTEM_TIP)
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

    seldom_used = ("system_y", "D", "Ct", "flexible_joints")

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
        return tbdy.Sae(T, spectrum.short, spectrum.long, (spectrum.TA, spectrum.TB))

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
        return step("cδ", _("Factor from Δ/h to the checked drift"), factor, "", "TBDY (4.33)")

    def limits(self, factors: Factors) -> tuple[Num, Num]:
        return tbdy.drift_limit(self.flexible_joints), tbdy.theta_limit(factors.table_R, factors.D)

    def second_order_factor(self, theta: Num, factors: Factors) -> Num:
        return tbdy.second_order_factor(theta, factors.table_R, factors.D)

    def greatest_height(self, torsion_ratio: float, soft_storey: bool) -> float:
        return tbdy.greatest_height(self.DTS.number, torsion_ratio <= 2 and not soft_storey)
