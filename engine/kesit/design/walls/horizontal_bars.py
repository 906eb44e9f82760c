"""Proposes the horizontal bars, ties and cross-ties of a band of storeys. In mm."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kesit.codes import ductile_columns as ductile
from kesit.codes.tbdy2018 import walls as code
from kesit.codes.tbdy2018.beams import tie_hook
from kesit.core.units import KN
from kesit.design.preferences import Preferences
from kesit.design.walls.layout import Layout
from kesit.design.walls.moments import Loaded
from kesit.design.walls.reinforced import across_wall
from kesit.design.walls.shears import StoreyShear
from kesit.design.walls.steel import HorizontalBars
from kesit.design.walls.vertical_bars import Mesh, lightest_mesh
from kesit.sections.bars import bar_area

_CLOSER_LEGS = (150.0, 100.0)
_MOST_CROSS_TIES = 16  # In a m²


class Sheared(NamedTuple):
    loaded: Loaded
    layout: Layout
    shear: StoreyShear


def _web(band: Sequence[Sheared], preferences: Preferences, least_area: float) -> Mesh:
    rules, area = band[0].loaded.wall.rules, least_area
    for loaded, layout, shear in band:
        strengths = loaded.storey.strengths
        for leg, own in zip(layout.shape.legs, shear.legs, strict=True):
            ratio = code.needed_web_ratio(own.Ve * KN, leg.area, strengths.fctd, strengths.fyd)
            area = max(area, max(ratio, code.web_ratio(rules.relieved)) * leg.thickness)
    return lightest_mesh(area, preferences.web_bars, code.web_spacing(rules.relieved))


def _widest_spacing(storey: Sheared, tie: float, leg_gap: float) -> float:
    """Zero if the legs are too far apart."""
    layout, strengths, critical = storey.layout, storey.loaded.storey.strengths, storey.loaded.level.is_critical
    widest = math.inf
    for number, (zone, diameters) in enumerate(zip(layout.zoning.zones, layout.zone_bars, strict=True)):
        bar = float(diameters.min()) if len(diameters) else code.LEAST_END_BAR
        widest = min(widest, float(code.tie_spacing(zone.thickness, bar, critical)))
        for face in layout.faces[number] if layout.faces else ():
            bk, legs, gap = face.held(leg_gap, bar, tie)
            if gap > ductile.greatest_leg_gap(tie):
                return 0.0
            if critical:
                widest = min(widest, legs * bar_area(tie) / code.confining_area(1, bk, strengths.fck, strengths.fyk))
    return widest


def _cross_ties(band: Sequence[Sheared], web: Mesh, ties: Sequence[float]) -> tuple[float, float]:
    """Their diameter and number: the thinnest of which there are not too many to place."""
    crossings = 1e6 / (web.spacing * max(max(each.layout.web_spacing for each in band), web.spacing))
    for diameter in sorted(each for each in ties if each < web.diameter):
        count = math.ceil(code.cross_ties(band[0].loaded.level.is_critical, web.diameter, diameter) - 1e-9)
        if count <= min(crossings, _MOST_CROSS_TIES):
            return diameter, float(count)
    return web.diameter, float(code.cross_ties(band[0].loaded.level.is_critical, web.diameter, web.diameter))


def _tie_length(layout: Layout, bars: HorizontalBars) -> float:
    """Roughly, of one layer in all the end zones. Each corner beyond a rectangle's four takes half of a hoop's end."""
    tie, total = bars.tie_diameter, 0.0
    for number, (zone, diameters) in enumerate(zip(layout.zoning.zones, layout.zone_bars, strict=True)):
        if layout.faces is None:
            total += zone.polygon.length - 8 * layout.least_cover + 2 * tie_hook(tie)
            continue
        faces, bar = layout.faces[number], float(diameters.max())
        total += 2 * tie_hook(tie) + (len(faces) - 4) * (zone.thickness / 2 + tie_hook(tie))
        for face in faces:
            bk, legs, _gap = face.held(bars.leg_gap, bar, tie)
            total += bk + (legs - 2) * ((face.depth + bar + tie) / 2 + tie_hook(tie))  # A leg crosses two faces.
    return total


def _options(band: Sequence[Sheared], web: Mesh, ties: Sequence[float]) -> Iterator[tuple[float, HorizontalBars]]:
    """Each with the weight of its ties."""
    distinct = {(each.layout, each.loaded.storey.strengths): each for each in band}.values()
    cross_ties = _cross_ties(band, web, ties)
    for tie in ties:
        for leg_gap in (ductile.greatest_leg_gap(tie), *_CLOSER_LEGS):
            spacing = 10.0 * math.floor(min(_widest_spacing(each, tie, leg_gap) for each in distinct) / 10 + 1e-9)
            if spacing >= ductile.LEAST_TIE_SPACING:
                bars = HorizontalBars(*web, tie, spacing, leg_gap, *cross_ties)
                yield round(_tie_length(band[0].layout, bars) * tie**2 / spacing, 3), bars


def _carries_across(band: Sequence[Sheared], bars: HorizontalBars | None) -> bool:
    found = ((across_wall(*each, bars), each.loaded.storey.strengths) for each in band)
    return all(across is None or across.Vd <= across.strength(strengths) for across, strengths in found)


def propose_horizontal(
    band: Sequence[Sheared], preferences: Preferences, above: HorizontalBars | None
) -> HorizontalBars:
    """The web is no lighter than that `above`. If no ties meet the rules, the heaviest that could be built."""
    web = _web(band, preferences, Mesh(*above[:2]).area if above else 0.0)
    ties = [each for each in preferences.ties if each >= ductile.LEAST_TIE] or [ductile.LEAST_TIE]
    options = [bars for _weight, bars in sorted(_options(band, web, ties), key=lambda option: option[0])]
    if not options:
        return HorizontalBars(
            *web, max(ties), ductile.LEAST_TIE_SPACING, _CLOSER_LEGS[-1], *_cross_ties(band, web, ties)
        )
    if _carries_across(band, None):
        return options[0]
    spacings = np.arange(options[0].tie_spacing, ductile.LEAST_TIE_SPACING - 1, -10.0).tolist()
    closer = (bars._replace(tie_spacing=min(s, bars.tie_spacing)) for s in spacings for bars in options)
    return next((bars for bars in closer if _carries_across(band, bars)), options[0])
