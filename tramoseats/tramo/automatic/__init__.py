"""The automatic choice of transformation, calendar variables, orders and outliers (Gómez and Maravall 2001)."""
