"""The warning that one of `doctor`'s checks raises."""


class Doubt(Exception):
    """The desk works, but probably not as its staff expect."""
