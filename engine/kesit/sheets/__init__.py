"""The calculation sheet, and its Excel writer."""
