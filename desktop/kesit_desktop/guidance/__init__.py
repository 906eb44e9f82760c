"""What tells the engineer the next thing to do."""
