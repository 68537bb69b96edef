"""Objectives, rules of seamanship, and the points that a run earns."""
