"""The verdict and the tabs."""
