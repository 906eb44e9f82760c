"""Sections and their mechanics, in N and mm. See docs/assumptions.md for axes and signs."""
