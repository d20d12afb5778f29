"""Pipes and functions, read while they run."""
