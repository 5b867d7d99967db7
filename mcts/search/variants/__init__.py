"""Other ways to score children: a formula of one's own, first play, RAVE and transpositions."""
