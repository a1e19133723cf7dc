"""The list core: Extended Min-Sum on short sorted lists, for any matrix."""
