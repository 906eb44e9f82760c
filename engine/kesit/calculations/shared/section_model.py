"""The sheet that describes a section once, for all its calculations: a drawing to scale, with its data beside it."""

from collections.abc import Iterator

import numpy as np

from kesit.calculations.shared.measure_drawing import measure_caption, measure_loops
from kesit.calculations.shared.section_drawing import core_loops, tie_loops
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.core.schema import Input, about
from kesit.core.verdicts import provisional_word
from kesit.model.library import BuiltSection, Library, assessed_section
from kesit.sections.geometry import Geometry
from kesit.sections.notation import describe
from kesit.sections.outlines import oriented_loops
from kesit.sections.shapes import SHAPE_LABELS, Circle
from kesit.sheets.chart import BLUE, GREY, INK, ORANGE
from kesit.sheets.drawing import Disc, Drawing, Label, Layer, Mark, Stroke
from kesit.sheets.sheet import Sheet

_CONCRETE, _BARS, _TIES = Layer("CONCRETE", weight=0.35), Layer("BARS"), Layer("TIES", BLUE, 0.25)
_CORE, _MEASURE = Layer("CORE", GREY, line="dotted"), Layer("STRENGTHENING", ORANGE, 0.35)
_DIMENSIONS, _TEXT = Layer("DIMENSIONS", GREY, 0.13), Layer("TEXT")
_SCALES = (5, 10, 15, 20, 25, 30, 40, 50, 75, 100, 150, 200, 250, 500, 1000)
_ROOM = 50.0, 32.0  # On paper, in mm, as are the next three
_LETTER = 1.9
_LINE = 4.2
_STAND_OFF = 3.5


def _numbers(model: Input, *names: str) -> str:
    """A model's numbers (all, unless some are named), by their symbols."""
    values = ((about(type(model), name), getattr(model, name)) for name in names or type(model).model_fields)
    return "; ".join(
        f"{label.symbol} = {show(value)} {label.unit}".strip()
        for label, value in values
        if label and label.symbol and type(value) in (int, float)
    )


def _facts(built: BuiltSection) -> Iterator[tuple[str, str]]:
    section, geometry = built.section, built.geometry
    area = f"Ac = {show(geometry.region.area, 0)} mm²"
    yield _(SHAPE_LABELS[type(section.shape)]), "; ".join(filter(None, (_numbers(section.shape), area)))
    yield _("Concrete"), f"{section.concrete}: {_numbers(built.concrete, 'fck', 'gamma')}"
    if built.steel is None or not len(geometry.bars):
        return
    yield _("Steel"), f"{section.steel}: {_numbers(built.steel, 'fyk', 'gamma', 'Es')}"
    amount = f"Ast = {show(float(geometry.bar_areas.sum()), 0)} mm²; ρt = {show(geometry.steel_ratio, 4)}"
    yield _("Bars"), f"{describe(geometry.diameters.tolist())}; {amount}"
    yield _("Clear cover to the bars"), f"{show(round(float(geometry.clear_covers().min()), 1))} mm"
    if ties := section.ties:
        legs = "" if isinstance(section.shape, Circle) else _numbers(ties, "legs_along_b", "legs_along_h")
        terms = f"φ{show(ties.diameter)}/{show(ties.spacing)}", legs, ties.steel
        yield _("Spiral") if ties.spiral else _("Ties"), "; ".join(filter(None, terms))
    if section.core:
        yield _("Core"), _numbers(section.core)


def _all_facts(built: BuiltSection) -> list[tuple[str, str]]:
    facts = list(_facts(built.existing))
    if built.strengthening and (measure := built.strengthening.section.measure):
        label, _colon, sizes = measure_caption(measure).partition(": ")
        jacket = built.strengthening.jacket
        facts.append((label, f"{sizes}; {jacket.section.concrete}, {jacket.section.steel}" if jacket else sizes))
    return facts


def _strokes(layer: Layer, loops: list[Array]) -> list[Mark]:
    return [Stroke(layer, [(x, y) for x, y in loop.tolist()], closed=len(loop) > 2) for loop in loops]


def _cage(geometry: Geometry, outline: Layer) -> list[Mark]:
    bars = zip(geometry.bars.tolist(), geometry.diameters.tolist(), strict=True)
    return [
        *_strokes(outline, oriented_loops([geometry.polygon])),
        *_strokes(_TIES, tie_loops(geometry)),
        *_strokes(_CORE, core_loops(geometry)),
        *(Disc(_BARS, (x, y), diameter / 2, INK) for (x, y), diameter in bars),
    ]


def _dimensions(box: tuple[float, float, float, float], scale: float) -> list[Mark]:
    """The overall sizes, each named by the axis along which it lies."""
    left, bottom, right, top = box
    x, y, tick, gap = left - _STAND_OFF * scale, bottom - _STAND_OFF * scale, 0.8 * scale, 2 * scale
    ends = (left, y), (right, y), (x, bottom), (x, top)
    return [
        Stroke(_DIMENSIONS, ends[:2]),
        Stroke(_DIMENSIONS, ends[2:]),
        *(Stroke(_DIMENSIONS, [(u - tick, v - tick), (u + tick, v + tick)]) for u, v in ends),
        Label(_TEXT, ((left + right) / 2, y - gap), f"x: {show(round(right - left, 1))}", _LETTER),
        Label(_TEXT, (x - gap, (bottom + top) / 2), f"y: {show(round(top - bottom, 1))}", _LETTER, angle=90),
    ]


def section_picture(built: BuiltSection) -> Drawing:
    """With its wrap or jacket, and with its data to the right."""
    measure, outer = built.strengthening, built.existing.geometry
    marks = _cage(outer, _CONCRETE)
    if measure and measure.jacket:
        outer = measure.jacket.geometry
        marks += _cage(outer, _MEASURE)
    elif measure:
        marks += _strokes(_MEASURE, measure_loops(measure.section))
    left, bottom, right, top = outer.polygon.bounds
    needed = float((np.array([right - left, top - bottom]) / _ROOM).max())
    scale = next((each for each in _SCALES if each >= needed), needed)
    marks += _dimensions((left, bottom, right, top), scale)
    facts = _all_facts(built)
    first_line = (bottom + top) / 2 + _LINE * scale * (len(facts) - 1) / 2
    for number, (label, text) in enumerate(facts):
        y = first_line - number * _LINE * scale
        marks.append(Label(_DIMENSIONS, (right + 8 * scale, y), label, _LETTER, "left"))
        marks.append(Label(_TEXT, (right + 42 * scale, y), text, _LETTER, "left"))
    return Drawing("", scale, marks)


def section_model_sheet(library: Library, section_name: str) -> Sheet:
    sheet = Sheet(section_name, _("Section"), "")
    built = assessed_section(library, section_name)
    if library.sections[section_name].provisional:
        text = _("its bars and ties are placeholders, which the engineer has not accepted.")
        sheet.note(f"{provisional_word()}: {text}", warning=True)
    sheet.pictures(section_picture(built))
    return sheet
