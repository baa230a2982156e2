"""Reads and writes the RDF syntaxes."""
