"""Calibrated rock physics, and the pseudowells simulated with it."""
