"""The bit-true decoders, and the settings that fix their arithmetic."""
