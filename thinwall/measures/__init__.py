"""What is measured in the same way on the state of any model."""
