"""From triples to the model. Its files mirror those of `to_rdf`."""
