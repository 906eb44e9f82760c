"""The Buildings tab."""
