"""This study finds a ship's wave resistance in a channel or towing tank (Kirsch 1962). Begin with `study`."""
