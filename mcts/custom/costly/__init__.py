"""A class whose every call is slow or costs money, such as one that asks a language model."""
