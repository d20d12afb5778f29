"""The samplers that languages and libraries ship, giving the very numbers that they give."""
