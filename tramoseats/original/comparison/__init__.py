"""Two runs side by side: their files are read back, their series matched, and the differences listed."""
