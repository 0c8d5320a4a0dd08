"""Antenna patterns: the default one, and those read from MSI/Planet files."""

from propagation.antenna.msi import read_msi
from propagation.antenna.patterns import DefaultPattern, MeasuredPattern, Pattern

__all__ = ["DefaultPattern", "MeasuredPattern", "Pattern", "read_msi"]
