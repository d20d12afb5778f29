"""Summaries that take a stream block by block, in bounded memory."""
