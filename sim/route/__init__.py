"""Routes: what one is, its files, and where it lies on a harbour's chart."""
