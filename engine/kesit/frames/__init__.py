"""Frame models and their mechanics, in m, kN and t."""
