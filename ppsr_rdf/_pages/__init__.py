"""The pages and documents that both `publish` and `serve` give out."""
