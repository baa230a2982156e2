"""Loads a corpus into a store."""
