"""One frame with another concrete model, strength or tie spacing.

Each value replaces that of every member. A given Ec is scaled as TS 500's formula is.
"""

from dataclasses import dataclass

from kesit.assessment.settings import PushoverSettings
from kesit.codes import ts500
from kesit.core.numbers import show
from kesit.materials.definitions import Concrete
from kesit.model.library import Library

_SHORT_NAMES = {
    "mander": "Mander",
    "mander_original": "Mander 1988",
    "kent_park": "Kent-Park",
    "saatcioglu_razvi": "Saatcioglu-Razvi",
    "hognestad": "Hognestad",
}


@dataclass(frozen=True)
class Variant:
    """A strength or a spacing of None is the project's own. A jacket keeps its own."""

    model: str
    fck: float | None
    spacing: float | None

    @property
    def label(self) -> str:
        parts = _SHORT_NAMES[self.model], self.fck and f"C{show(self.fck)}", self.spacing and f"s{show(self.spacing)}"
        return " ".join(part for part in parts if part)

    def over_survey(self, settings: PushoverSettings) -> PushoverSettings:
        """Its strength and its spacing also replace those that were found."""
        rows = [
            row.replace(tie_spacing=self.spacing) if self.spacing and row.tie_spacing else row
            for row in settings.found_bars
        ]
        return settings.replace(cores=() if self.fck else settings.cores, found_bars=rows)

    def applied_to(self, library: Library) -> Library:
        materials, sections = dict(library.materials), dict(library.sections)
        jackets = {each.concrete_jacket.concrete for each in sections.values() if each.concrete_jacket}
        new = jackets - {each.concrete for each in sections.values()}
        for name, material in materials.items():
            if self.fck and isinstance(material, Concrete) and name not in new:
                modulus = material.Ec and float(material.Ec * ts500.Ec(self.fck) / ts500.Ec(material.fck))
                materials[name] = material.replace(fck=self.fck, Ec=modulus)
        for name, section in sections.items():
            if self.spacing and section.ties:
                sections[name] = section.replace(ties=section.ties.replace(spacing=self.spacing))
        return library.model_copy(update={"materials": materials, "sections": sections})
