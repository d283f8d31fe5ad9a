"""X-11, the decomposition by moving averages, with the digits of the Census Bureau's X-13ARIMA-SEATS.

The steps and the tables' names are those of Ladiray and Quenneville (2001), Seasonal Adjustment with the X-11 Method.
"As in X-13" marks a rule that was measured on that program.
"""
