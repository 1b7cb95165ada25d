"""Grids as text, in the many forms that people have them."""
