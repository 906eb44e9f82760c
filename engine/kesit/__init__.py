"""Kesit's public Python API: the names in `__all__`, as docs/python-api.md describes them.

The modules below this package are internal and may change in any release.
"""

from typing import TYPE_CHECKING, Any

from kesit.core.version import VERSION

__version__ = VERSION

if TYPE_CHECKING:
    from kesit.api import *  # noqa: F403
else:
    # The engine takes a second to load, so that waits for first use: the window paints its start page meanwhile.

    def __getattr__(name: str) -> Any:
        import kesit.api

        if name == "__all__" or name in kesit.api.__all__:
            return getattr(kesit.api, name)
        raise AttributeError(f"module 'kesit' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__getattr__("__all__")})
