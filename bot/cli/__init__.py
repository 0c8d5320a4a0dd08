"""The coordbot command."""
