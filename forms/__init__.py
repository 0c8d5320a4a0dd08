"""The coordination form."""
