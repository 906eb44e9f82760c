"""The linear method of TBDY 2018, 15.5 and annex 15A."""
