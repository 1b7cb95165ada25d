"""What a worker process computes for the window. Nothing here needs Qt."""
