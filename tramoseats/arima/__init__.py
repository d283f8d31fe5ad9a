"""Polynomials, ARIMA models, their estimation and their forecasts."""
