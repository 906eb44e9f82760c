"""Capacity, required steel and moment-curvature of one section."""
