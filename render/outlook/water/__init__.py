"""The sea as it is seen: ripples, swell, wakes, and how things float on it."""
