"""Earthquake loads."""
