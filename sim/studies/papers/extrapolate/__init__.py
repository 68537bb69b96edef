"""This study goes from a model's resistance test to the ship's resistance and power (Mewis). Begin with `study`."""
