"""A frequency coordination desk under MERCOSUR Resolution GMC 05/06."""
