"""Compute signal levels: sectors, places, and the loss between them."""
