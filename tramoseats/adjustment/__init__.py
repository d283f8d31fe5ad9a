"""A whole adjustment: running it, and its facts."""
