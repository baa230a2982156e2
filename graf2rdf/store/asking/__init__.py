"""Runs a query on a store."""
