"""The built-in exercises and harbours, and the user's own files and best scores."""
