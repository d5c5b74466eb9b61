"""Rock properties from pre-stack seismic and a few wells."""

__version__ = "0.1.0"
