"""Turn an operator's tables into lines of the register, and account for every row."""
