"""Whole models of ETABS and SAP2000, as buildings or frames."""
