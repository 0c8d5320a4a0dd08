"""Count the periods, and act when they end."""
