"""The race against other solvers. Start it with `bench/run race`."""
