"""What the RTL encoder and the C model's encoder run: a sparse program, computed from H."""
