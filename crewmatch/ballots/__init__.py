"""The ballot box: the small web app in which staff rank colleagues and see their published team."""
