"""Where every model is sampled, and the values that it has there."""
