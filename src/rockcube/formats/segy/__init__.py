"""SEG-Y files: reading them as they are found, and writing them as the standard asks."""
