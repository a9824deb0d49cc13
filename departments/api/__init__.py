"""What every route of the API stands on (keys, errors, strict input, paging), and the stations route."""
