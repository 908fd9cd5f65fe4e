"""Turns values as people write them into the one form that a record holds."""
