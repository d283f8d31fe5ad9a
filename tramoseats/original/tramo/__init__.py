"""The files that TRAMO writes."""
