"""Synthetic fields with a known answer."""
