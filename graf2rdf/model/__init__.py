"""The LAF data model (ISO 24612, clause 3.2). It knows nothing of XML or RDF libraries."""
