"""What the earthquake loads of both codes share, and what each must answer. The methods take floats or sheet cells."""

from collections.abc import Callable, Mapping
from typing import Annotated, ClassVar, Literal, NamedTuple, Self

from pydantic import Field, model_validator

from kesit.codes.clauses.earthquake import LateralClauses
from kesit.codes.clauses.inputs import GIVEN_SITE
from kesit.codes.systems import System
from kesit.core.errors import InputError
from kesit.core.formula import Num, Step, unrecorded
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Flag, NonNegative, Positive
from kesit.core.verdicts import Finding
from kesit.earthquake import descriptions
from kesit.earthquake.uses import BuildingUse
from kesit.frames.model import STIFFNESSES, Stiffness
from kesit.model.library import OnFrame

_PERIOD_TIP = N_("Leave empty for Rayleigh's period. The code's upper limit applies either way.")
SYSTEM_TIP = N_("Leave empty for that of the structural system. A typed value is matched to a system.")


Direction = Literal["X", "Y"]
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
    drift_symbol: ClassVar[str] = "δ/h"
    """Of the drift that the code limits."""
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
    R: Annotated[Annotated[Positive, Field(ge=1, le=10)] | None, About(N_("Behaviour factor"), "R", "", SYSTEM_TIP)] = (
        None
    )
    importance: Annotated[
        Annotated[Positive, Field(ge=1, le=2)] | None,
        About(N_("Importance factor"), "I", "", N_("Leave empty for that of the building's use.")),
    ] = None
    eccentricity: Annotated[
        NonNegative,
        Field(le=0.5),
        About(
            N_("Accidental eccentricity"),
            "e/B",
            "",
            N_("A fraction of the floor's dimension perpendicular to the load; 0.05 by code."),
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

    seldom_used: ClassVar[tuple[str, ...]] = (
        "infills_x",
        "infills_y",
        "basement_walls",
        "whole_slabs",
        "R",
        "importance",
        "eccentricity",
        "period_x",
        "period_y",
        "stiffness",
    )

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


def site_findings(code: SeismicCode) -> list[Finding]:
    lacks = _("they are placeholders: enter the site's values, or accept them")
    return [GIVEN_SITE.not_checked(lacks, field=("provisional",))] if code.provisional else []
