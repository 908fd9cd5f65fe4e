"""Runs SHACL over records, and explains the results."""
