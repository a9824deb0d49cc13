"""How much of a district, and of its past calls, the units that dispatch would send can reach in time."""
