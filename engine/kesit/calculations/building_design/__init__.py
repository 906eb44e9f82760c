"""The design of a whole building."""
