"""Who are we? Departments, stations, roles and keys, and the bases that scope and audit everything else."""
