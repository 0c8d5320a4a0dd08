"""Set up, check, back up and restore a desk."""
