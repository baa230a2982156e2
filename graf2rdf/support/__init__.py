"""Diagnostics and their codes, options, safe files and small helpers."""
