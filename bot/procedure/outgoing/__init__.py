"""Cases in which we ask other operators."""
