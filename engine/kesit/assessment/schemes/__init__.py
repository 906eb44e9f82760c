"""Ways to strengthen a building, kept beside it."""
