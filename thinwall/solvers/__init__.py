"""Linear algebra that knows nothing of members."""
