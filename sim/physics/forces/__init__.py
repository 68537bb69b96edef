"""This room has the loads on a ship, one force a file. Begin with `load.py`, then `total.py`, which sums them."""
