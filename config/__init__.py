"""A desk's settings, and the rulebook as cited data."""
