"""Charts of stress-strain laws."""

from dataclasses import replace

import numpy as np

from kesit.calculations.shared.measure_sheet import enlargement_note
from kesit.codes import ts500
from kesit.core.errors import InputError
from kesit.core.formula import Array
from kesit.core.i18n import _
from kesit.core.numbers import show
from kesit.design.sections.measure_findings import measure_warnings
from kesit.design.sections.section_laws import law_inputs, section_laws, steel_law, with_table_values
from kesit.materials.concrete_models import MODEL_LABELS, concrete_laws
from kesit.materials.definitions import Concrete, Steel
from kesit.materials.laws import Law, SteelLaw, WithTension
from kesit.materials.tabulated import sample
from kesit.model.library import BuiltSection, modulus_of
from kesit.sheets.chart import GREY, INK, Chart, Line, Series, nth_style


def law_series(label: str, law: Law, colour: str, line: Line = "solid") -> Series:
    strains, stresses = (values[:, ::4].ravel() for values in sample(law))
    if isinstance(law, SteelLaw):
        strains, stresses = np.append(0, strains[strains > 0]), np.append(0, stresses[strains > 0])
    return Series(label, strains, stresses, colour, line)


def laws_chart(title: str, series: list[Series]) -> Chart:
    return Chart(title, _("Strain ε"), _("Stress σ (MPa)"), series)


def _design_block(concrete: Concrete) -> tuple[Array, Array]:
    stress = ts500.block_stress(ts500.design_strength(concrete.fck, concrete.gamma))
    start = (1 - ts500.k1(concrete.fck)) * ts500.ULTIMATE_STRAIN
    return np.array([start, start, ts500.ULTIMATE_STRAIN, ts500.ULTIMATE_STRAIN]), np.array([0, stress, stress, 0])


def concrete_chart(name: str, concrete: Concrete) -> tuple[Chart, list[str]]:
    """Every model's unconfined law, with the models' warnings and refusals."""
    series, remarks = [], []
    for index, (model, label) in enumerate(MODEL_LABELS.items()):
        try:
            laws = concrete_laws(model, concrete.fck, modulus_of(concrete))
        except InputError as error:
            remarks.append(str(error))
            continue
        remarks += laws.warnings
        series.append(law_series(_(label), WithTension(laws.cover, ts500.fctk(concrete.fck)), *nth_style(index)))
    series.append(Series(_("TS 500 design block"), *_design_block(concrete), GREY, "dashed"))
    return laws_chart(_("{name}, unconfined, with tension").format(name=name), series), remarks


def steel_chart(name: str, steel: Steel) -> Chart:
    full = with_table_values(steel)
    design = SteelLaw(full.Es, ts500.design_strength(full.fyk, full.gamma), full.eps_su)
    return laws_chart(
        name,
        [
            law_series(_("With hardening"), steel_law(full, hardening=True), *nth_style(0)),
            law_series(_("Elastic-plastic"), steel_law(full, hardening=False), *nth_style(1)),
            law_series(_("TS 500 design"), design, GREY, "dashed"),
        ],
    )


def confinement_chart(built: BuiltSection) -> tuple[Chart, list[str]]:
    """The core's law by each confinement model, with the models' warnings and refusals."""
    series, remarks = [], []
    inputs, cover = law_inputs(built), None
    if inputs.wrapped:
        laws = section_laws(built, "mander", inputs)[0]
        values = f"fcc = {show(laws.fcc, 1)} MPa; εcu = {show(laws.cover.ultimate, 4)}"
        series.append(law_series(f"{laws.label('')}: {values}", laws.cover, INK))
        inputs = replace(inputs, wrapped=None)
    remarks += [*measure_warnings(built), *([enlargement_note()] if built.is_enlarged else [])]
    for index, (model, label) in enumerate(MODEL_LABELS.items()):
        if model == "hognestad":
            continue
        try:
            laws = section_laws(built, model, inputs)[0]
        except InputError as error:
            remarks.append(error.reason)
            continue
        remarks += laws.warnings
        cover = cover or (laws.cover if laws.core else None)
        law = laws.core or laws.cover
        values = f"fcc = {show(laws.fcc, 1)} MPa; εcu = {show(law.ultimate, 4)}"
        series.append(law_series(f"{_(label)}: {values}", law, *nth_style(index)))
    if cover:
        series.append(law_series(_("Cover"), cover, GREY, "dashed"))
    return laws_chart(_("Concrete of section {name}").format(name=built.name), series), list(dict.fromkeys(remarks))
