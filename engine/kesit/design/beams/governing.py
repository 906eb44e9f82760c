"""The load that gives each check of a beam its demand."""

import numpy as np

from kesit.core.formula import Array, Flags
from kesit.design.beams.beam import Beam, EnvelopeLoads
from kesit.design.beams.figures import Figures
from kesit.design.beams.shear import ZONES, hinge_shears
from kesit.design.beams.stack import Stack
from kesit.design.governing_load import GoverningLoad, sway_name

_ROUNDING = 1e-9


def _bending_load(beam: Beam, found: Figures, loads: EnvelopeLoads, place: str) -> GoverningLoad:
    hogs = place.startswith("top")
    moments = -beam.envelope.least_moment if hogs else beam.envelope.greatest_moment
    misses = np.abs(moments + found.pull * beam.h / 2e3 - found.Md[place])
    # Both ends of a symmetric beam have the same moment, under opposite earthquakes.
    stations = np.flatnonzero(misses <= misses.min() + _ROUNDING)
    return GoverningLoad((loads.hogging if hogs else loads.sagging)[stations[-1 if place.endswith("j") else 0]])


def _stations_in(beam: Beam, zone: str) -> Flags:
    stack = Stack([beam])
    return np.asarray((*stack.end_zone, stack.middle)[ZONES.index(zone)][0])


def _peak(values: Array, within: Flags) -> int:
    return int(np.where(within, values, -np.inf).argmax())


def _shear_load(beam: Beam, found: Figures, loads: EnvelopeLoads, zone: str, Ve: float) -> GoverningLoad:
    envelope, shears, within = beam.envelope, found.shears[zone], _stations_in(beam, zone)
    if Ve == shears.Vd:
        return GoverningLoad(loads.shear[_peak(envelope.shear, within)])
    if Ve == shears.amplified:
        return GoverningLoad(loads.amplified_shear[_peak(envelope.amplified_shear, within)], "overstrength")
    by_i, by_j = hinge_shears(found.Mr, found.ends, found.body.ln)
    j_hogs = shears.simple_j + by_j > shears.simple_i + by_i
    station = _peak(-envelope.least_simple_shear if j_hogs else envelope.greatest_simple_shear, within)
    # A frame sways towards the end that hogs.
    sway = sway_name([each if j_hogs else -each for each in loads.along], "XY")
    return GoverningLoad(rule="capacity", sway=sway, group=int(loads.simple_groups[int(j_hogs), station]))


def beam_load(beam: Beam, found: Figures, key: str) -> GoverningLoad:
    if (loads := beam.envelope.loads) is None:
        return GoverningLoad()
    kind, _, place = key.partition("_")
    if kind == "bending":
        return _bending_load(beam, found, loads, place)
    if kind == "shear" or key == "greatest_shear":
        zone = place if kind == "shear" else max(ZONES, key=lambda zone: found.zones[zone].Ve)
        return _shear_load(beam, found, loads, zone, found.zones[zone].Ve)
    if key == "web_crushing":
        return GoverningLoad(loads.shear[beam.envelope.shear.argmax()])
    return GoverningLoad({"axial": loads.compression, "torsion_ties": loads.torque}.get(key, ""))
