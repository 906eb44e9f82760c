"""The whole assessment of TBDY 2018: every earthquake, in both senses of both directions."""
