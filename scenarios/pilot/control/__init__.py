"""How the pilot carries out a task: following a route, or laying her alongside."""
