"""What every policy page knows of its revision: contents, state, header, links and allowed steps."""
