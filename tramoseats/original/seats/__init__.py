"""The files that SEATS writes."""
