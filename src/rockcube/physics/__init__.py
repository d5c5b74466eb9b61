"""Rock physics and wave physics: arrays in, arrays out."""
