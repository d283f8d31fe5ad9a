"""Calendar, Easter, outlier and intervention variables."""
