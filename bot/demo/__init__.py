"""Two desks on embedded mail servers."""
