"""These modules read the harbour file. `properties.py` is its schema, and `features.py` its reader."""
