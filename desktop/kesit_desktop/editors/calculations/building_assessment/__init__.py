"""The assessment of a whole existing building."""
