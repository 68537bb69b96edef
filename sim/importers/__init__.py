"""Other people's charts, turned into harbour files."""
