"""This room judges objectives and rules of seamanship, and gives a run its points. Begin with `examiner`."""
