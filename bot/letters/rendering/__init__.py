"""Turn templates into mail bodies and PDFs."""
