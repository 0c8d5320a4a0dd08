"""The running desk."""
