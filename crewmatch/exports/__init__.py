"""Writes plans and depots as files. Names that users typed stay text in all of them. Internal."""
