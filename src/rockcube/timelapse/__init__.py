"""Time lapse: what changed between the baseline survey and a monitor."""
