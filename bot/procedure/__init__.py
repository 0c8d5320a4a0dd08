"""The Manual as pure functions."""
