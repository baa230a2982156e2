"""Loading a corpus into a store, and asking it in SPARQL."""
