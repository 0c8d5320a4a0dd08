"""A typed command for each thing that staff can do."""
