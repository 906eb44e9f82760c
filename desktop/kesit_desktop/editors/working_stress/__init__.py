"""Working-stress design in the window."""
