"""The rockcube command."""
