"""Making a paper for any game, when it is first needed."""
