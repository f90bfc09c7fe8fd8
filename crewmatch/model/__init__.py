"""What a depot and a plan are. Internal: the public names are in `crewmatch.__all__`."""
