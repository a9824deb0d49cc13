"""What moves on the ground between two revisions.

`comparing` is the entry point. `territory` finds the ground that changes zone, and `first_due` the streets that get
another unit. `streets` and `address_points` compare the maps themselves, and `places` looks hazard sites and addresses
up under both revisions. `remarks` is the little that the impact says of all this, since it has to be quick.
"""
