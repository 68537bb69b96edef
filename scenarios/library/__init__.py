"""This room has the built-in exercises and harbours, free sailing, and the user's own files and best scores."""
