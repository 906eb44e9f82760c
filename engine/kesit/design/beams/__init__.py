"""Beams under TS 500 and TBDY 2018: one from its envelope, or all those of a frame."""
