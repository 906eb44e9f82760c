"""What an engineer says about the assessment of a whole building, and the earthquakes that follow from it."""

from typing import Annotated, Literal

from pydantic import Field

from kesit.assessment.settings import DECLARATIONS, Declaration, Hazard2018, PushoverSettings
from kesit.assessment.survey_inputs import Surveyed
from kesit.codes.tbdy2018 import assessment as tbdy
from kesit.codes.tbdy2018.classes import DTS, USE_CLASSES
from kesit.codes.tbdy2018.loads import Site, design_coefficients
from kesit.core.errors import InputError
from kesit.core.i18n import N_, _
from kesit.core.schema import About, Flag, NonNegative, Positive, about
from kesit.earthquake.uses import BuildingUse
from kesit.materials.concrete_models import MODEL_LABELS, ModelName

Method = Literal["pushover", "linear"]
METHODS = {"auto": N_("Automatic"), "pushover": N_("Pushover"), "linear": N_("Linear method")}
OTHER_JOINTS_HOLD = N_("Joints at walls and flat slabs are adequate")
_MapValue = Annotated[Positive, Field(le=5)]
_ADVANCED_TIP = N_("Needed only in DTS 1a and 2a, as for a school or a hospital.")
_KEYS = {"DD-3": ("SS_frequent", "S1_frequent"), "DD-2": ("SS", "S1"), "DD-1": ("SS_rare", "S1_rare")}


class AssessmentSettings(Surveyed):
    method: Annotated[
        Literal["auto", "pushover", "linear"],
        About(N_("Method"), tip=N_("Kesit takes the pushover if it is allowed, or else the linear."), choices=METHODS),
    ] = "auto"
    use: BuildingUse = None
    site: Annotated[Site, about(Hazard2018, "site")]
    SS: Annotated[_MapValue, About(N_("SS of DD-2"), "SS", "g", N_("From the hazard map, for this earthquake."))]
    S1: Annotated[_MapValue, About(N_("S1 of DD-2"), "S1", "g", N_("From the hazard map, for this earthquake."))]
    provisional: Flag = False
    """The site's values are placeholders that Kesit put there, and the engineer has not yet given or accepted them."""
    SS_rare: Annotated[_MapValue | None, About(N_("SS of DD-1"), "SS,1", "g", _ADVANCED_TIP)] = None
    S1_rare: Annotated[_MapValue | None, About(N_("S1 of DD-1"), "S1,1", "g", _ADVANCED_TIP)] = None
    SS_frequent: Annotated[_MapValue | None, About(N_("SS of DD-3"), "SS,3", "g", _ADVANCED_TIP)] = None
    S1_frequent: Annotated[_MapValue | None, About(N_("S1 of DD-3"), "S1,3", "g", _ADVANCED_TIP)] = None
    fault_distance: Annotated[
        NonNegative | None, About(N_("Nearest fault"), "", "km", N_("Within 15 km the pushover is not allowed."))
    ] = None
    knowledge: Annotated[
        Literal["limited", "comprehensive"],
        About(
            N_("Knowledge level"),
            tip=N_("Its factor reduces the members' strengths and their damage limits."),
            choices={"limited": N_("Limited: 0.75"), "comprehensive": N_("Comprehensive: 1.00")},
        ),
    ] = "comprehensive"
    plain_bars: Annotated[Flag, about(PushoverSettings, "plain_bars")] = False
    open_hooks: Annotated[Flag, about(PushoverSettings, "open_hooks")] = False
    declared: Annotated[
        tuple[Declaration, ...],
        About(
            N_("Declarations"),
            tip=N_("Conditions that Kesit cannot check. The sheet prints them."),
            choices=DECLARATIONS | {"joints": OTHER_JOINTS_HOLD},
        ),
    ] = ()
    limits_2018: Annotated[Literal["rotation", "strain"], about(PushoverSettings, "limits_2018")] = "rotation"
    model: Annotated[
        ModelName, About(N_("Concrete model"), tip=N_("The law of the cover and the core."), choices=MODEL_LABELS)
    ] = "mander"

    @property
    def targets(self) -> dict[str, str]:
        """The level that Table 3.4(c) requires under each earthquake."""
        SDS = float(design_coefficients(self.site, self.SS, self.S1)[0])
        advanced = DTS(SDS, BKS=USE_CLASSES[self.use or "ordinary"].BKS).advanced
        return tbdy.ADVANCED_TARGETS if advanced else tbdy.NORMAL_TARGETS

    def lacking_values(self) -> dict[str, str]:
        """For each required earthquake that is not given, its first missing key."""
        keys = ((name, key) for name in self.targets for key in reversed(_KEYS[name]))
        return {name: key for name, key in keys if getattr(self, key) is None}

    def _hazard(self, name: str, required: str) -> Hazard2018:
        SS, S1 = (getattr(self, key) for key in _KEYS[name])
        for key, value, design in zip(_KEYS[name], (SS, S1), (self.SS, self.S1), strict=True):
            if tbdy.earthquake_level(value, design) != name:
                text = _("must be above that of DD-2") if name == "DD-1" else _("must be below that of DD-2")
                raise InputError(text, key)
        return Hazard2018(
            SS=SS, S1=S1, site=self.site, design_SS=self.SS, required=required, provisional=self.provisional
        )

    def earthquakes(self) -> dict[str, Hazard2018]:
        """The required ones that are given. Without DD-1, DD-2 stands in: what fails under it fails under DD-1."""
        lacking = self.lacking_values()
        targets = {name: level for name, level in self.targets.items() if name not in lacking}
        targets |= tbdy.NORMAL_TARGETS if "DD-1" in lacking else {}
        return {name: self._hazard(name, level) for name, level in targets.items()}

    def of_push(self, hazard: Hazard2018) -> PushoverSettings:
        """Shear is checked but does not stop the push, so that every brittle member is found, and not just the first.

        Joints are rigid, so that moments, shears and rotations are those of the clear lengths.
        """
        shared = AssessmentSettings.model_fields.keys() & PushoverSettings.model_fields.keys()
        given = {key: getattr(self, key) for key in shared}
        return PushoverSettings(**given, hazard_2018=hazard, shear_hinges=False, rigid_joints=True)
