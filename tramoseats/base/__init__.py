"""What every package may use: the errors, the version and the cached property."""
