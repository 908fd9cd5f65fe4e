"""Everything that uses the network. Nothing here runs unless the user gave a URL."""
