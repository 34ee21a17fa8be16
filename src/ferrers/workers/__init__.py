"""Running code elsewhere, and stopping it: a child process, a pool, Dask, a user's file."""
