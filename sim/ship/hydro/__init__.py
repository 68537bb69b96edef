"""Hydrodynamics that are worked out once for a ship."""
