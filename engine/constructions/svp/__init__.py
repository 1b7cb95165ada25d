"""Frames from sums of vanishing products: Hur and Kim, "Design of Wavelet Filter Banks for Any Dilation Using
Extended Laplacian Pyramid Matrices"."""
