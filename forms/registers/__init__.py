"""Read the tables in which operators and regulators keep a network, row by row."""
