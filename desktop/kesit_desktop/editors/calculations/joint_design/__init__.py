"""One joint."""
