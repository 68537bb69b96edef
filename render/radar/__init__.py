"""This room draws the radar; begin at `display.py`. `scanner.py` makes its echoes, and `sim.radar` its targets."""
