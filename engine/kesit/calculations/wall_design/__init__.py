"""Walls from direct inputs, or from a table of pier forces."""
