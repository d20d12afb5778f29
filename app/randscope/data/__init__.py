"""Users' numbers, in and out."""
