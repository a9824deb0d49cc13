"""The whole product, in processes of its own. Slow, so only `make test-system` runs these."""
