"""Plots. `sheet` describes them and needs no Qt; the other modules draw them."""
