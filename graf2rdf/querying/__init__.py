"""SPARQL queries and their answers, whichever store runs them."""
