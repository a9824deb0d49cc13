"""Importing run cards.

`columns` finds them, `rows`, `cells`, `lines` and `labels` read them, and `merging` and `box_merging` apply them.
"""

from runcards.imports.cards.importer import CardImporter

__all__ = ["CardImporter"]
