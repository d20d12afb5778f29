"""What is stored: scenes, lessons, states and settings."""
