"""Read each stored mail, classify it, and act on it."""
