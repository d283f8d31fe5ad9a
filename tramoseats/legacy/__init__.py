"""The original programs' world: decks, parameters, releases and output files."""
