"""Published figures and closed forms, recomputed. The tests and `kesit verify` use the same cases."""
