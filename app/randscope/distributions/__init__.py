"""Analytic targets: the mathematics, apart from the ways to sample it."""
