"""Pushover of plane frames, and their earthquake performance."""
