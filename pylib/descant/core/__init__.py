"""The binding to the C core, and the values that cross it."""
