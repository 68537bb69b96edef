"""What joins one vessel to another. Each force acts equally and oppositely on the two."""
