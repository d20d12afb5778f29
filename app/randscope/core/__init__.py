"""Parameters, errors, text and compilation: what every other layer shares."""
