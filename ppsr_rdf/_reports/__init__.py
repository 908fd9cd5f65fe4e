"""Shows findings and query results to people and programs."""
