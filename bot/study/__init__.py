"""The interference study."""
