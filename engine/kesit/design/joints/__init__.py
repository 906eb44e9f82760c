"""Beam-column joints: confinement, shear, ties and anchorage."""
