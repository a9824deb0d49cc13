"""Running an installation: the server, the demo, backups, the sweep, probes, and their commands."""
