"""The SPARQL endpoint, and the pages that the server and `publish` share."""
