"""The generic parts of the API: strict request bodies, filters, paging, the error shape and the docs page."""
