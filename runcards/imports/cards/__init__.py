"""Importing run cards. `columns` finds them, `rows`, `cells` and `labels` read them, and `merging` applies them."""

from runcards.imports.cards.importer import CardImporter

__all__ = ["CardImporter"]
