"""Slender columns, and the stability of frames.

These details of TS 500 are recalled: α with beams at half their gross I, i = 0.25 D, the sway Rm, α of the held end in
k = 2 + 0.3 α, and the clear length in Eq 7.29.
"""

from kesit.core.i18n import N_
from kesit.core.verdicts import Clause

FRAME_BUCKLING = Clause("frame_buckling", "", N_("Stability against buckling"), "own")
SLENDERNESS = Clause("slenderness", "TS 500 7.6.2", N_("lk/i is at most 100"), "second_hand")
COLUMN_BUCKLING = Clause("column_buckling", "TS 500 (7.24)", N_("Buckling load against 1.3 Nd"), "second_hand")
STOREY_BUCKLING = Clause("storey_buckling", "TS 500 (7.28)", N_("ΣNd is at most 0.45 ΣNk"), "second_hand")
SWAY_TEST = Clause("sway_test", "TS 500 (7.13)", N_("A storey counts as braced only by the sway test"), "second_hand")
BUCKLING_LENGTH = Clause("buckling_length", "TS 500 7.6.2.2", N_("Buckling length and moment factor"), "second_hand")
WITH_DEAD_LOAD = Clause("with_dead_load", "", N_("Dead load in the combination"), "own")
