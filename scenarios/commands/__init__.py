"""The command line for scenarios, harbours, routes and sweeps, and the benchmarks."""
