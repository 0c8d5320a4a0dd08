"""Finds the form in a sheet, wherever it lies and whichever way it runs."""
