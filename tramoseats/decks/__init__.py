"""Cards, decks and seats.itr, read and written."""
