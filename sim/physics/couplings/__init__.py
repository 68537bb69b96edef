"""This room finds the forces between two vessels, which are equal and opposite. Begin with `couple.py`."""
