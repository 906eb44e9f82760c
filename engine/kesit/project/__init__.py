"""The project: its value, its file, and the running and export of its calculations."""
