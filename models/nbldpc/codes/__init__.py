"""Fields, parity-check matrices, their constructions, and the encoder."""
