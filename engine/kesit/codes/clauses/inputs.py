"""Inputs that any calculation rests on."""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

GIVEN_BARS = Clause("given_bars", "", N_("Bars and ties specified by the engineer"), "own")
GIVEN_SITE = Clause("given_site", "", N_("Site values specified by the engineer"), "own")
IMPORTED_MODEL = Clause("imported_model", "", N_("The imported model represents its file"), "own")
CONCRETE_MEMBERS = Clause("concrete_members", "", N_("Every member is of reinforced concrete"), "own")
GIVEN_VALUES = Clause("given_values", "", N_("Sizes and forces specified by the engineer"), "own")
