"""What happens to an incident. Each step takes the department's lock, asks the engine, and commits with its record."""
