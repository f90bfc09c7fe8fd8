"""The staff's front end: the ballot box."""
