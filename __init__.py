"""Design wavelet filter banks for any dilation."""
