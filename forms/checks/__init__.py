"""Completeness: what returns a form, and what only earns a warning."""
