"""TS 500's moment magnification of one column, in kN and m. The functions take floats or sheet cells."""

from typing import NamedTuple

from kesit.codes.ts500 import slenderness as ts500
from kesit.core.formula import Num, Step, maximum, unrecorded, value_of, where
from kesit.core.i18n import _
from kesit.core.numbers import show

_LEAST_LEVEL = 1e-6  # Keeps Eq 7.29 finite in a column without compression.


class SlenderMember(NamedTuple):
    """An α of None is a pinned end. `k` overrides the α's. Without `EsIs`, Eq 7.21 gives the stiffness."""

    sway: bool
    alpha_1: Num | None
    alpha_2: Num | None
    ln: Num
    radius: Num
    EcIc: Num
    EsIs: Num | None
    Rm: Num
    k: Num | None = None

    @property
    def leans(self) -> bool:
        """Pinned at both ends, so that it does nothing to hold its storey."""
        return self.alpha_1 is None and self.alpha_2 is None and self.k is None


class Critical(NamedTuple):
    k: Num
    slenderness: Num
    EI: Num
    Nk: Num


class Demand(NamedTuple):
    """`M2` is the larger moment, and positive; `M1` is positive in single curvature. `Cm` overrides the code's.

    `least_moment` is that of the least eccentricity, and `squash` is fck·Ac.
    """

    Nd: Num
    M1: Num
    M2: Num
    least_moment: Num
    squash: Num
    Cm: Num | None = None


class Magnified(NamedTuple):
    """What has no finite value, because the column or its storey buckles, is None."""

    negligible_up_to: Num
    Cm: Num
    beta: Num | None
    beta_s: Num | None
    Md: Num | None


def length_factor(member: SlenderMember, step: Step = unrecorded) -> Num:
    held = [alpha for alpha in (member.alpha_1, member.alpha_2) if alpha is not None]
    if member.k is not None:
        k, clause = member.k, ""
    elif not held:
        k, clause = 1.0, ""
    elif member.sway and len(held) == 2:
        k, clause = ts500.k_sway((held[0] + held[1]) / 2), "TS 500 (7.15)"
    elif member.sway:
        k, clause = ts500.k_sway_pinned(*held), "TS 500 7.6.2.2"
    else:
        k, clause = ts500.k_braced(*held) if len(held) == 2 else ts500.k_braced_pinned(*held), "TS 500 (7.14)"
    return step("k", _("Effective length factor"), k, "", clause)


def critical(member: SlenderMember, step: Step = unrecorded) -> Critical:
    k = length_factor(member, step)
    lk = step("lk", _("Effective length"), k * member.ln, "m")
    slenderness = step("lk/i", _("Slenderness"), lk / member.radius)
    if member.EsIs is None:
        EI, clause = ts500.EI_gross(member.EcIc, member.Rm), "TS 500 (7.21)"
    else:
        EI, clause = ts500.EI_with_bars(member.EcIc, member.EsIs, member.Rm), "TS 500 (7.20)"
    EI = step("EI", _("Effective bending stiffness"), EI, "kNm²", clause)
    return Critical(k, slenderness, EI, step("Nk", _("Buckling load"), ts500.Nk(EI, lk), "kN", "TS 500 (7.19)"))


def stands(Nd: Num, Nk: Num) -> bool:
    return bool(ts500.SAFETY * value_of(Nd) < value_of(Nk))


def storey_factor(sum_Nd: Num, sum_Nk: Num, step: Step = unrecorded) -> Num | None:
    if not stands(sum_Nd, sum_Nk):
        return None
    return step("βs", _("Magnifier of the storey"), ts500.beta(1, sum_Nd, sum_Nk), "", "TS 500 (7.27)")


def magnified(
    member: SlenderMember, found: Critical, demand: Demand, beta_s: Num | None, step: Step = unrecorded
) -> Magnified:
    """`beta_s` counts only in a sway storey."""
    # Where the least eccentricity governs it acts alike at both ends, which is single curvature.
    ratio = where(demand.least_moment >= demand.M2, 1, demand.M1 / maximum(demand.M2, 1e-9))
    limit: Num = ts500.NEGLIGIBLE_IN_SWAY
    Cm: Num = 1.0
    if not member.sway:
        ratio = step("M1/M2", _("Ratio of the end moments"), ratio)
        limit, Cm = ts500.negligible_when_braced(ratio), ts500.Cm(ratio)
    limit = step("λ0", _("Slenderness limit for ignoring it"), limit, "", "TS 500 7.6.2.3")
    Cm = step("Cm", _("Moment factor"), Cm if demand.Cm is None else demand.Cm, "", "TS 500 (7.25)")
    if not stands(demand.Nd, found.Nk):
        return Magnified(limit, Cm, None, beta_s, None)
    factor = beta = step("β", _("Magnifier of the column"), ts500.beta(Cm, demand.Nd, found.Nk), "", "TS 500 (7.24)")
    if member.sway:
        if beta_s is None:
            return Magnified(limit, Cm, beta, None, None)
        bound = ts500.product_slenderness(maximum(demand.Nd / demand.squash, _LEAST_LEVEL))
        bound = step("λp", _("ln/i above which the magnifiers are multiplied"), bound, "", "TS 500 (7.29)")
        factor = where(member.ln / member.radius > bound, beta * beta_s, maximum(beta, beta_s))
    Md = where(found.slenderness <= limit, 1, factor) * maximum(demand.M2, demand.least_moment)
    return Magnified(limit, Cm, beta, beta_s if member.sway else None, step("Md", _("Design moment"), Md, "kNm"))


def column_faults(found: Critical, demand: Demand) -> list[str]:
    faults = []
    if found.slenderness > ts500.GREATEST_SLENDERNESS:
        text = _("lk/i = {value} is above 100, so TS 500 requires a second-order analysis.")
        faults.append(text.format(value=show(found.slenderness, 1)))
    if not stands(demand.Nd, found.Nk):
        faults.append(_("1.3 Nd is above the buckling load Nk, so the moment has no limit. Enlarge the column."))
    return faults


def storey_faults(sum_Nd: float, sum_Nk: float) -> list[str]:
    if sum_Nd <= ts500.GREATEST_STOREY_LOAD * sum_Nk:
        return []
    text = _("ΣNd = {load} kN is above 0.45 ΣNk = {limit} kN. Enlarge the storey's columns.")
    return [text.format(load=show(sum_Nd, 0), limit=show(ts500.GREATEST_STOREY_LOAD * sum_Nk, 0))]
