"""Design of columns, the earthquake's direction and the probable moment."""
