"""Saved models, and their use on updated data."""
