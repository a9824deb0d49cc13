"""Fault drills. Each breaks a production set-up of its own under load, then checks that nothing was lost."""
