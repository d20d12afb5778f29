"""Accumulators and findings, computed from arrays of numbers alone."""
