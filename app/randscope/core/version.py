"""The version, which the package and its build both read here."""

__version__ = "0.1.0"
