"""Speaks to an outside store over HTTP."""
