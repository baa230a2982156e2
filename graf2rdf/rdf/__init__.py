"""The LAF model as RDF in the `graf:` vocabulary, and back."""
