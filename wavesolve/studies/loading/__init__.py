"""Power over displacement, trim and speed: run.py solves it, and result.py finds the best trims."""
