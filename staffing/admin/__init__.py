"""The staffing pages. Importing a module registers them."""
