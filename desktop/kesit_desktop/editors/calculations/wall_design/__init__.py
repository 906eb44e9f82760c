"""Walls from direct inputs, in the window."""
