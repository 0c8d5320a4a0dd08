"""Cases in which another operator asks us."""
