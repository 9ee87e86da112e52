"""`Take`, its pieces and its edit lists."""
