"""Integer programming, for the rules that a flow cannot keep."""
