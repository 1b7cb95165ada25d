"""The editors of a design."""
