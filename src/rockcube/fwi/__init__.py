"""Facies-aided elastic full-waveform inversion of a 2-D line."""
