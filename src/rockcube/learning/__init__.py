"""Networks that learn rock properties from the catalog and the wells. They need PyTorch."""
