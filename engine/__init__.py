"""All the mathematics, with no Qt."""
