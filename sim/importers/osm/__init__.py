"""Importing OpenStreetMap extracts. What is taken from which tags is told in docs/maps.md."""
