"""The only layer that imports Qt. Everything here belongs to the GUI thread unless it says not."""

import os

# pyqtgraph would pick PyQt if both were installed.
os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
