"""The embedded store. SQLite is the durable record and the search index; the SPARQL index is derived from it."""
