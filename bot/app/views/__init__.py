"""A typed view for each thing that staff can see. A view only reads."""
