"""Plans, details and the bar list of a building and its design, as `sheets.drawing` holds them."""
