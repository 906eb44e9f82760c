"""The start page, and the ways into a project that it offers."""
