"""The pushover of a frame, with its assessment."""
