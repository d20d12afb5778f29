"""Draws any Figure with pyqtgraph items, on screen and for export alike."""
