"""The trellis Min-Max core: a row of H each cycle."""
