"""A building as it is drawn, by storeys and plans, and the frame that follows from it."""
