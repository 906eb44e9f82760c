"""A frame's load cases together with those of its earthquake loads, and combinations of them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.core.progress import Progress
from kesit.core.verdicts import Finding
from kesit.earthquake.lateral_checks import LateralChecks, lateral_checks
from kesit.earthquake.lateral_loads import case_roles
from kesit.earthquake.seismic_codes import SeismicCode
from kesit.frames.errors import FrameError
from kesit.frames.loading import Loading, case_loading, combined, no_case
from kesit.frames.model import Frame, Role
from kesit.model.analyses import analyses_of
from kesit.model.library import Library


def _calculations(library: Library) -> Mapping[str, object]:
    return getattr(library, "calculations", {})  # A project has them; a bare library has none.


def earthquakes_of(library: Library, frame: str) -> dict[str, SeismicCode]:
    calculations = _calculations(library).items()
    return {name: each for name, each in calculations if isinstance(each, SeismicCode) and each.frame == frame}


def earthquake_for(library: Library, frame: str, name: str | None = None) -> SeismicCode | None:
    """The named earthquake loads, or else the frame's first."""
    found = (
        next(iter(earthquakes_of(library, frame).values()), None) if name is None else _calculations(library).get(name)
    )
    return found if isinstance(found, SeismicCode) else None


def roles_of(frame: Frame, with_earthquake: bool) -> dict[str, Role]:
    """Every case that a combination may hold."""
    return {name: frame.role_of(name) for name in frame.load_cases} | (
        case_roles(frame.plane) if with_earthquake else {}
    )


class Cases:
    """Each loading is made once, when it is first needed. Use it inside `in_frame`."""

    def __init__(self, library: Library, frame: str, earthquake: str | None, progress: Progress) -> None:
        self.code, self._progress = earthquake_for(library, frame, earthquake), progress
        if earthquake is not None and self.code is None:
            raise InputError(_("there are no earthquake loads named “{name}”").format(name=earthquake), "earthquake")
        self._name = earthquake or next(iter(earthquakes_of(library, frame)), "")
        self.analyses = analyses_of(library, frame, progress)
        self.structure, self.frame = self.analyses.structure, self.analyses.structure.frame
        self.roles = roles_of(self.frame, self.code is not None)
        self.generated = case_roles(self.frame.plane) if self.code else {}
        self._loadings: dict[str, Loading] = {}

    @cached_property
    def earthquake(self) -> LateralChecks:
        assert self.code is not None
        return lateral_checks(self.code, self.analyses, self._progress)

    def expanded(self, combination: Mapping[str, float]) -> dict[str, float]:
        """Factors on cases alone, for factors on cases and on the frame's combinations."""
        factors: dict[str, float] = {}
        for name, factor in combination.items():
            if name not in self.roles and name not in self.frame.combinations:
                raise InputError(no_case(name).reason, "combination", name)
            for case, share in self.frame.combinations.get(name, {name: 1.0}).items():
                if case not in self.roles:
                    raise no_case(case, "combinations", name)
                factors[case] = factors.get(case, 0.0) + factor * share
        return factors

    def loading(self, case: str) -> Loading:
        if case in self.generated and case in self.frame.load_cases:
            text = _("the earthquake loads make a case of this name; rename this one")
            raise FrameError(text, "load_cases", case)
        if case not in self._loadings:
            self._progress(None)
            if case in self.generated:
                load = self.earthquake.loads[self.generated[case] == "Ey"]
                self._loadings[case] = load.loading(case)
            else:
                self._loadings[case] = case_loading(self.structure, case)
        return self._loadings[case]

    def by_roles(self, factors: Mapping[str, float]) -> dict[str, float]:
        """Factors on cases, for factors on roles such as G and Q."""
        return {case: factors[role] for case, role in self.roles.items() if role in factors}

    def combined(self, factors: Mapping[str, float]) -> Loading:
        return combined(self.structure, [(factor, self.loading(case)) for case, factor in factors.items() if factor])

    def shaken(self, factors: Mapping[str, float]) -> bool:
        """Whether the combination holds any of the earthquake loads' cases."""
        return any(factors.get(case) for case in self.generated)

    def holds_modes(self, factors: Mapping[str, float]) -> bool:
        """Then `loading` and `combined` have static forces in their place, with the same storey shears."""
        return self.shaken(factors) and self.earthquake.vibration is not None

    def warnings(self, factors: Mapping[str, float]) -> list[str]:
        return list(self.earthquake.warnings) if self.shaken(factors) else []

    def force_findings(self) -> list[Finding]:
        """Those of the earthquake loads, for another calculation's list: their fields start at the project's top."""
        return self._from_top(self.earthquake.force_findings()) if self.code else []

    def drift_findings(self) -> list[Finding]:
        found = self.earthquake.sway_findings() if self.code else []
        return self._from_top([each for each in found if each.clause == self.earthquake.code.rules.drift])

    def failed_drift(self) -> list[Finding]:
        """The frame must then change, and its columns' forces with it."""
        return [each for each in self.drift_findings() if each.status == "fails"]

    def _from_top(self, found: list[Finding]) -> list[Finding]:
        return [
            each
            if each.field[:1] in (("frames",), ("materials",))
            else replace(each, field=("calculations", self._name, *each.field))
            for each in found
        ]

    def open_findings(self, factors: Mapping[str, float]) -> list[Finding]:
        """What keeps a combination's earthquake forces from being the code's."""
        return [each for each in self.force_findings() if each.is_open] if self.shaken(factors) else []
