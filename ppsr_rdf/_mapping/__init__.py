"""Records to RDF and back, and the alignment of synonyms."""
