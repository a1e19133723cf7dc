"""Standard cells: Yosys maps each block to a Liberty library, and OpenSTA times the whole."""
