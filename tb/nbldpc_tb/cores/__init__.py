"""A module for each core, named after it, that defines its `Probe`."""
