"""Planning on the street map: coverage, moving stations, and proposed zones and running orders."""
