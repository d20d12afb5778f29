"""Searches for planes, lags and cycles."""
