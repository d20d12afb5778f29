"""Runs a scene."""
