"""SEATS: the decomposition of a series by its ARIMA model."""
