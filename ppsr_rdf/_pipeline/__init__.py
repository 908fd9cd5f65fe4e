"""Streams inputs through readers, mapping and validation, in batches and on several cores."""
