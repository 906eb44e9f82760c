"""A whole building's beams, columns, joints and walls, in the order of capacity design."""
