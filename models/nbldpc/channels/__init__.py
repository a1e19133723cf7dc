"""Modulation and noise, and the way from received values to costs."""
