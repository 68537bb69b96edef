"""This room surveys what surrounds a ship, which changes slowly, a few times a second. Begin with `survey.py`."""
