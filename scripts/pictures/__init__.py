"""The docs' pictures, which are screenshots of the product: `python -m scripts.pictures`."""
