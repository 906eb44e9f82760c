"""Things that some tests need, and that a user's machine may lack."""

import os
from pathlib import Path

import pytest


def absent(what):
    """Skip, except in CI, which installs everything."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def opensees():
    try:
        import openseespy.opensees as ops
    except (ImportError, RuntimeError):
        pytest.skip("OpenSeesPy does not run here")
    return ops


def outside_data(name):
    """Third-party data that may not be kept in the project: in $KESIT_DATA, or else in `shared/data` beside it."""
    path = Path(os.environ.get("KESIT_DATA") or Path(__file__).parents[3] / "shared" / "data") / name
    if not path.exists():
        pytest.skip(f"{name} is not at hand")
    return path
