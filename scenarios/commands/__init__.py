"""This room has the commands for scenarios, harbours, routes and sweeps, and the benchmarks. `run_sim.py` adds them."""
