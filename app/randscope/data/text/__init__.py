"""Text, from its bytes to its values."""
