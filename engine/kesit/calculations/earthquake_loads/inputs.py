"""Earthquake loads: what the engineer gives."""

from typing import ClassVar, Literal

from kesit.calculations.base import FrameCalculation
from kesit.core.i18n import N_
from kesit.earthquake.dbybhy_code import Dbybhy2007
from kesit.earthquake.seismic_codes import SeismicCode
from kesit.earthquake.tbdy_code import Tbdy2018


class EarthquakeLoads(SeismicCode, FrameCalculation):
    """Under either code."""

    checks_members: ClassVar[bool] = False


class EarthquakeTbdy2018(Tbdy2018, EarthquakeLoads):
    label: ClassVar[str] = N_("Earthquake loads, TBDY 2018")
    type: Literal["earthquake_tbdy2018"] = "earthquake_tbdy2018"


class EarthquakeDbybhy2007(Dbybhy2007, EarthquakeLoads):
    label: ClassVar[str] = N_("Earthquake loads, DBYBHY 2007")
    type: Literal["earthquake_dbybhy2007"] = "earthquake_dbybhy2007"
