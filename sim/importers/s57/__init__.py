"""Importing S-57 electronic charts. Classes and attribute codes are those of the IHO S-57 object catalogue."""
