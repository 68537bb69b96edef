"""These modules read and write routes (`files.py`), lay them on a chart (`layout.py`) and check them (`passage.py`)."""
