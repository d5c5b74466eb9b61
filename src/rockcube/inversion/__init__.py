"""Seis2Rock and the other inversions."""
