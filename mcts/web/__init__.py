"""The Flask app: the page, the REST routes and the classic routes."""
