"""The shell's mesh and decks, for other programs. ``formats`` has the registry of them all."""
