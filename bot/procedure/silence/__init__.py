"""Prove a silence: account for every mail that touches a consultation."""
