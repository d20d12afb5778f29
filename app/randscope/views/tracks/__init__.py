"""Tracks read a stream from its seed, and accumulate what views draw."""
