"""The table of lists on the Preferences page, a component whose scripts draw what `table_data` describes."""
