"""The pictures that show what a check found."""
