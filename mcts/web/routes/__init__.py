"""The routes of /api/v1 and the page, a file per resource."""
