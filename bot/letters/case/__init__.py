"""Write the letters that a case's history calls for."""
