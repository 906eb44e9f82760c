"""Worked examples of beams in bending and in shear."""

from collections.abc import Iterator

from kesit.codes.tbdy2018 import beams as tbdy
from kesit.codes.ts500 import beams as ts500
from kesit.core.i18n import _
from kesit.core.progress import Progress, unobserved
from kesit.design.beams.beam import Beam, Drawn, Envelope, Seismic, Support
from kesit.design.beams.beam_bars import BeamBars
from kesit.design.beams.designer import design_beam
from kesit.design.beams.flexure import Bent, Strengths, neutral_axis, required_steel, resisting_moment
from kesit.design.beams.layers import area_of, layer_at
from kesit.materials.definitions import Concrete, Steel
from kesit.verification.comparison import Comparison

_PRINTED = 0.002  # For figures of three or four digits
_TWO_DIGITS = 0.01


def _strengths(fcd: float, k1: float = 0.85, fyd: float = 365.0) -> Strengths:
    """The examples round the design strengths, each in its own way."""
    return Strengths(fck=1.5 * fcd, fcd=fcd, fctd=0.0, k1=k1, fyd=fyd, fywd=fyd, Es=200_000.0)


def _block_depth(strengths: Strengths, bent: Bent) -> float:
    return float(strengths.k1 * neutral_axis(strengths, bent))


def _published_bending() -> Iterator[Comparison]:
    source, strengths = "Basit eğilme uygulama 1 (scribd.com/document/493676016)", _strengths(20, 0.82)
    ratio = ts500.balanced_ratio(strengths.k1, strengths.fcd, strengths.fyd, strengths.Es)
    balanced, name = Bent(bw=300, d=560, As=ratio * 300 * 560), "F1, 300 × 600"
    yield Comparison(source, f"{name}: cb", "mm", 348, float(neutral_axis(strengths, balanced)), _PRINTED)
    yield Comparison(source, f"{name}: Asb", "mm²", 3987, balanced.As, _PRINTED)
    yield Comparison(source, f"{name}: Mrb", "kNm", 607, float(resisting_moment(strengths, balanced)), _PRINTED)
    yield Comparison(source, f"{name}: ρb", "", 0.0237, ratio, _PRINTED)
    strengths, bent = _strengths(25 / 1.5), Bent(bw=250, d=460, As=762)
    yield Comparison(source, "F2, 250 × 500: a", "mm", 79, _block_depth(strengths, bent), _TWO_DIGITS)
    yield Comparison(source, "F2, 250 × 500: Mr", "kNm", 117, float(resisting_moment(strengths, bent)), _PRINTED)
    yield Comparison(
        source, "F3, 250 × 500: a", "mm", 71, float(required_steel(_strengths(17), bent, 108.2).a), _TWO_DIGITS
    )

    source, strengths = "Örnek 5.2 (readgur.com/doc/23723)", _strengths(13)
    bent = Bent(bw=300, d=470, As=1571, d2=30, As2=509)
    yield Comparison(source, "F4, 300 × 500: a", "mm", 116.9, _block_depth(strengths, bent), _PRINTED)
    yield Comparison(source, "F4, 300 × 500: Mr", "kNm", 241.1, float(resisting_moment(strengths, bent)), _PRINTED)

    source, strengths, name = "Darılmaz, Betonarme, 125", _strengths(20, 0.82), "F5, 400 × 350"
    needed = required_steel(strengths, Bent(bw=400, d=320, d2=30), 300)
    yield Comparison(source, f"{name}: cmax", "mm", 169.2, float(needed.a / strengths.k1), _PRINTED)
    yield Comparison(source, f"{name}: M1", "kNm", 236.46, float(needed.M1), _PRINTED)
    yield Comparison(source, f"{name}: As1", "mm²", 2585, float(needed.As - needed.As2), _PRINTED)
    yield Comparison(source, f"{name}: Fs2", "kN", 219.1, float(needed.As2 * strengths.fyd / 1e3), _PRINTED)


def _published_shear() -> Iterator[Comparison]:
    source, Ve = "Kirişin kesme kuvvetine göre dizaynı (insaathaber.org)", 6 + tbdy.hinge_shear(20, 20, 7)
    yield Comparison(source, "V1: Ve", "t", 14, Ve, 1e-9)


def _own() -> Iterator[Comparison]:
    strengths = _strengths(25 / 1.5, fyd=420 / 1.15)
    tee = Bent(bw=300, d=550, As=area_of([26] * 6), overhangs=400, hf=100)
    top, bottom = (layer_at([(0, 40, size)] * count, gap=50) for count, size in ((4, 20), (3, 16)))
    envelope = Envelope.from_ends(
        5, hogging=(200, 200), shear=(140, 140), gravity_shear=(80, 80), earthquake_shear=(60, 60), overstrength=3
    )
    designed = design_beam(
        Beam(
            name="V2",
            role="frame",
            bw=300,
            h=600,
            ln=5,
            concrete=Concrete(fck=30),
            steel=Steel(fyk=420),
            supports=(Support(500, 500, framed=True),) * 2,
            seismic=Seismic("high", 0.3),
            envelope=envelope,
            drawn=Drawn(BeamBars(top="4φ20", bottom="3φ16"), top, bottom, tie=8, side_gap=500),
            drawn_ties="φ8/10/20",
        )
    )
    found, checks = designed.figures, {check.key: check for check in designed.checks}
    rows = (
        ("F6, T 700 × 600: a", "mm", 140.4, _block_depth(strengths, tee)),
        ("F6, T 700 × 600: Mr", "kNm", 569.65, float(resisting_moment(strengths, tee))),
        ("V2, 300 × 600: Mr−", "kNm", 241.84, found.Mr["top_i"]),
        ("V2, 300 × 600: Mr+", "kNm", 118.56, found.Mr["bottom_i"]),
        ("V2: Ve", "kN", 180.91, checks["shear_i"].demand),
        ("V2: 0.85·bw·d·√fck", "kN", 782.1, checks["greatest_shear"].limit),
        ("V2: Vc", "kN", 111.6, found.zones["middle"].Vc),
        ("V2, Vc = 0, φ8: s", "mm", 113.6, 100 * checks["shear_i"].limit / checks["shear_i"].demand),
    )
    for subject, unit, reference, computed in rows:
        yield Comparison(_("Hand calculation"), subject, unit, reference, computed, 1e-3, origin="own")


def comparisons(progress: Progress = unobserved) -> list[Comparison]:
    return [*_published_bending(), *_published_shear(), *_own()]
