"""Pieces that several letters share."""
