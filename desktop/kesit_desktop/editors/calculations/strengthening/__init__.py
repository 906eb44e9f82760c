"""A section before and after it is strengthened, in the window."""
