"""Antenna patterns: the default one, and those read from MSI/Planet files."""

from propagation.antenna.msi import read_msi
from propagation.antenna.patterns import (
    DIPOLE_DBI,
    FULL_CIRCLE_DEG,
    DefaultPattern,
    MeasuredPattern,
    Pattern,
)

__all__ = [
    "DIPOLE_DBI",
    "FULL_CIRCLE_DEG",
    "DefaultPattern",
    "MeasuredPattern",
    "Pattern",
    "read_msi",
]
