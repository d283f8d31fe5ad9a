"""TRAMO: regression with ARIMA noise, missing values and outliers."""
