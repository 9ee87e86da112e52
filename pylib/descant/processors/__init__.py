"""A streaming class for each Pd object."""
