"""The shell's mesh and decks, for other programs."""
