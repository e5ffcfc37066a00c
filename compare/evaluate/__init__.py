"""From values to errors, checks and a verdict."""
