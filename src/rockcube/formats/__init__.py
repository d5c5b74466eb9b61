"""Reading and writing files: SEG-Y, logs, tables and Zarr stores."""
