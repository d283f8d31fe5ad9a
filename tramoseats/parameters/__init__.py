"""The parameter table, the releases, and the way from settings to a specification."""
