"""One reference figure beside Kesit's."""

from dataclasses import dataclass
from typing import Literal

from kesit.core.i18n import N_

Origin = Literal["published", "recalled", "own"]
ORIGIN_WORDS: dict[Origin, str] = {
    "published": N_("published"),
    "recalled": N_("published, as recalled"),
    "own": N_("the project's own arithmetic"),
}
"""Where a reference figure comes from. The project's own shows that Kesit follows a rule as the project reads it."""


@dataclass(frozen=True)
class Comparison:
    """`tolerance` is relative, or absolute if the reference is zero.

    Where the published figure does not follow from its own method, `reason` says why, and `recomputed` is the
    independent value that Kesit must meet instead. Without `recomputed`, such a figure is only reported.
    """

    source: str
    subject: str
    unit: str
    reference: float
    computed: float
    tolerance: float
    reason: str = ""
    recomputed: float | None = None
    origin: Origin = "published"

    @property
    def difference(self) -> float:
        return _difference(self.computed, self.reference)

    @property
    def agrees(self) -> bool:
        return abs(self.difference) <= self.tolerance

    @property
    def holds(self) -> bool:
        if self.recomputed is not None:
            return abs(_difference(self.computed, self.recomputed)) <= self.tolerance
        return self.agrees or bool(self.reason)


def _difference(value: float, reference: float) -> float:
    return (value - reference) / abs(reference) if reference else value
