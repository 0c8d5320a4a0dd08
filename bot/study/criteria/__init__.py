"""Test levels against the limits of the Manual."""
