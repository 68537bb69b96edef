"""This package defines scenarios, and runs, scores, records and debriefs them. Begin with `running/run.py`."""
