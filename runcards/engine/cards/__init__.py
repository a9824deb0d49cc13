"""From a call to its run card. The matrix and scenarios use the same lookup."""
