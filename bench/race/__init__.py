"""The race against peers. Start it with `bench/run race`."""
