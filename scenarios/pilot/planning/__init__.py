"""How the pilot looks ahead, and searches for his next orders."""
