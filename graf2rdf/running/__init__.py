"""Runs a task over the documents of a corpus: here, in workers or on Dask."""
