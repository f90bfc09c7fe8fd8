"""What each table says, cell by cell and with names as written. It follows the description and guesses nothing."""
