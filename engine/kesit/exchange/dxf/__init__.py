"""Sections and plans from DXF drawings."""
