"""Opens files safely and parses their syntax. Nothing here knows what the content means."""
