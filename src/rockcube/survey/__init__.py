"""The seismic survey: its grid, slabs, gathers and volumes."""
