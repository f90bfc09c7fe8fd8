"""The algorithms that the methods share. None of them is a method by itself."""
