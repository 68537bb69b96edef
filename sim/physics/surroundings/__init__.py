"""What surrounds the ship changes slowly, so it is looked at only a few times a second."""
