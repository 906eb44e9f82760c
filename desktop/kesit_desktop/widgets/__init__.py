"""Forms, tables and other parts that the editors share."""
