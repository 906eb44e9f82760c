"""The window. It is internal: only the `kesit-desktop` command is public."""
