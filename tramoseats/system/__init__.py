"""Files, worker processes and batches."""
