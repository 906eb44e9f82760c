"""The standard concrete classes and steel grades."""

import json
from functools import cache

from kesit.core.errors import InputError
from kesit.core.i18n import _
from kesit.materials.definitions import Concrete, Steel
from kesit_resources import material_catalogue


@cache
def catalogue() -> dict[str, Concrete | Steel]:
    entries = json.loads(material_catalogue())
    return {name: (Concrete if "fck" in fields else Steel)(**fields) for name, fields in entries.items()}


def standard_material(name: str) -> Concrete | Steel:
    """A material of the catalogue, such as "C25", "B225" or "B420C"."""
    if name not in catalogue():
        text = _("“{name}” is not in the catalogue, which has {names}")
        raise InputError(text.format(name=name, names=", ".join(catalogue())))
    return catalogue()[name]
