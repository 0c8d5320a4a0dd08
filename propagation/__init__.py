"""ITU-R propagation models, antenna patterns, terrain and borders. Arrays in, arrays out."""

from propagation.arrays import Bools, Floats, Values
from propagation.validity import Flag, Loss, PropagationError

__all__ = ["Bools", "Flag", "Floats", "Loss", "PropagationError", "Values"]
