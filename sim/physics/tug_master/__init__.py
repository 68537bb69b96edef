"""The automatic master of a tug carries out the pilot's orders with her two drives. Begin with `master.py`."""
