"""The console and the API. They parse, call the application layer, and show; they have no rule."""
