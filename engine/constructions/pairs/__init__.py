"""Highpasses for a pair of dual lowpasses, which `qs` and `spline` both need."""
