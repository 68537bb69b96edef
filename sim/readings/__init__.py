"""What is told to the outside: the published state, the bell book and the pilot card."""
