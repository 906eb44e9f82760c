"""Materials, their stress-strain laws and confinement. Compression is positive; stresses are in MPa."""
