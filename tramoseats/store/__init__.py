"""The file of saved models."""
