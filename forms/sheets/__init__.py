"""Spreadsheets of any format as plain grids of values."""
