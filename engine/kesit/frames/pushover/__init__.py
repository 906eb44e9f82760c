"""Pushover of a plane or space frame with rigid-plastic hinges, from event to event. Forces in kN, lengths in m."""
