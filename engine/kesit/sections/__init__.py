"""Sections and their mechanics, in N and mm. See docs/use.md for axes and signs."""
