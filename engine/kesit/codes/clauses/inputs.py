"""Inputs that any calculation rests on."""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

GIVEN_BARS = Clause("given_bars", "", N_("The bars and ties are the engineer's"), "own")
GIVEN_SITE = Clause("given_site", "", N_("The site's values are the engineer's"), "own")
IMPORTED_MODEL = Clause("imported_model", "", N_("The imported model stands for its file"), "own")
CONCRETE_MEMBERS = Clause("concrete_members", "", N_("Every member is of reinforced concrete"), "own")
GIVEN_VALUES = Clause("given_values", "", N_("The sizes and forces are the engineer's"), "own")
