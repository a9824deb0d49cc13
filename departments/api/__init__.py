"""The API's key check and base views, and the routes for stations and the audit trail."""
