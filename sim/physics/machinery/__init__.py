"""This room works the engines, steering gear, thrusters and winches before each tick. Begin with `plant.py`."""
