"""TRAMO and SEATS: model-based seasonal adjustment."""
