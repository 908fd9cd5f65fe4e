"""The web server: a Flask application over a store."""
