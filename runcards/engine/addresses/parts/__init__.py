"""The parts of an address that have rules of their own."""
