"""The kinds of calculation. Each has an input, a result in the units of the project file, and a sheet."""
