"""What every other layer shares: RDF terms, the attributes of the ontology, records and findings."""
