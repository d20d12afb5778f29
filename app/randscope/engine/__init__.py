"""Scenes, and the runs that feed them."""
