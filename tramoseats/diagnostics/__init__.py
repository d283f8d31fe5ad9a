"""Residual, seasonality and spectral tests."""
