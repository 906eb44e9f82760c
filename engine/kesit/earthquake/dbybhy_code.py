"""The inputs and rules of DBYBHY 2007's earthquake loads."""

from typing import Annotated, ClassVar

from pydantic import Field

from kesit.codes import dbybhy2007
from kesit.codes.clauses.earthquake_2007 import DBYBHY
from kesit.codes.dbybhy2007 import loads as dbybhy
from kesit.codes.dbybhy2007 import systems as dbybhy_systems
from kesit.core.formula import Num, Step, minimum, unrecorded
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Positive
from kesit.earthquake import descriptions
from kesit.earthquake.seismic_codes import Factors, Rescaling, SeismicCode, Spectrum
from kesit.frames.model import Stiffness
from kesit.model.library import OnFrame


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

    seldom_used = ("system_y",)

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
        return step("cδ", _("Factor from Δ/h to the checked drift"), dbybhy.effective_drift(1, factors.R))

    def limits(self, factors: Factors) -> tuple[Num, Num]:
        return dbybhy.DRIFT_LIMIT, dbybhy.THETA_LIMIT

    def greatest_height(self, torsion_ratio: float, soft_storey: bool) -> float:
        return dbybhy.greatest_height(self.A0, torsion_ratio, soft_storey)
