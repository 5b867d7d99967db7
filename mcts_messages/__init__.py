"""Sentences that may reach the page, which translates them by their keys."""

from mcts_messages.message import Keyed, Message, english, joined, keys_of, recalled

__all__ = ["Keyed", "Message", "english", "joined", "keys_of", "recalled"]
