"""The loads on the ship, worked out every step: one force a file."""
