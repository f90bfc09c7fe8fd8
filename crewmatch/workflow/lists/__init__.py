"""The table in which people's lists are typed or pasted by name: its rows, its edits and its search for names."""
