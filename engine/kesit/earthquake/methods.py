"""Which method of analysis a building's earthquake loads should take."""

from kesit.core.progress import Progress, unobserved
from kesit.earthquake.descriptions import Method
from kesit.earthquake.lateral_checks import lateral_checks
from kesit.earthquake.seismic_codes import SeismicCode
from kesit.model.analyses import analyses_of, in_frame
from kesit.model.library import Library


def allowed_method(library: Library, code: SeismicCode, progress: Progress = unobserved) -> Method:
    """The loads' own method if the code allows it for their frame, or else the modal one, which it always does."""
    if code.method == "modal":
        return "modal"
    with in_frame(code.frame):
        found = lateral_checks(code, analyses_of(library, code.frame, progress), progress)
    return code.method if found.allowed else "modal"
