"""Render each queued mail into the bytes that are sent. All mail leaves this way."""
