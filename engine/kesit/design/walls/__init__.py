"""Walls under TBDY 2018, each over its whole height, and their coupling beams."""
