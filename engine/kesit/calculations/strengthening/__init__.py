"""A section before and after it is strengthened."""
