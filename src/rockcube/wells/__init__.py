"""Wells: paths, time and depth, upscaling and ties to the seismic."""
