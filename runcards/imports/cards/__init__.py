"""Run cards as people write them. `form` knows the columns, `cells` and `labels` read them, `merging` applies them."""

from runcards.imports.cards.importer import CardImporter

__all__ = ["CardImporter"]
