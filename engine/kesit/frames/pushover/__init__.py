"""Pushover of a plane frame with rigid-plastic hinges, from event to event. Forces in kN, lengths in m."""
