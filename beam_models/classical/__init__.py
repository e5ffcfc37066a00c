"""What the classical theories share beyond the line elements."""
