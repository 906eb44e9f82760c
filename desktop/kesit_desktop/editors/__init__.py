"""The tabs, and what each kind of calculation shows in them."""
