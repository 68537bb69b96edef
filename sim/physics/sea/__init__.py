"""The waves: their spectrum, where they reach, and how each vessel rides them."""
