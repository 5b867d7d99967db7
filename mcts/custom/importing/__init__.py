"""Making the imports in a user's file work."""
