"""Pushover in the window."""
