"""A source joined to a sampler."""
