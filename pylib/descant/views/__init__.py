"""Plots, scores and the notebook: what was heard, to be looked at."""
