"""This room holds the vessels' changing state and the step that moves it. Begin with `state.py`, then `step.py`."""
