"""The first step: bytes become sheets of text cells, within stated limits."""
