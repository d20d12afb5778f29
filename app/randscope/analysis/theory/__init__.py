"""What number theory says of a linear congruential generator."""
