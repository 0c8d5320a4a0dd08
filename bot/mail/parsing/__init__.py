"""Read raw bytes as a mail, with its text and files."""
