"""SPARQL queries: their text, the library of named ones, and their answers."""
