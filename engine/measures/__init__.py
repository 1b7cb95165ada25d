"""What can be said of a filter or a bank: moments, reconstruction, bounds, smoothness, responses, cascades."""
