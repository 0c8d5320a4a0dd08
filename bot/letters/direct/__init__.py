"""Write the mail that is no entry of a case's history."""
