"""How the window offers the calculations of this package."""

from kesit_desktop.editors.kind import Kind

KINDS: tuple[Kind, ...] = ()
