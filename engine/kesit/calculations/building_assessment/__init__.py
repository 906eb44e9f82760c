"""The assessment of a whole existing building, and of its strengthening."""
