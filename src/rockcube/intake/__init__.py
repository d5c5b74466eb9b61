"""Before a run: describing files, drafting a configuration from them, and checking one."""
