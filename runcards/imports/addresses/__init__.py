"""Street addresses in a table. `columns` works out which column holds what, and `parts` joins a row's cells."""

from runcards.imports.addresses.columns import AddressColumns
from runcards.imports.addresses.parts import ADDRESS_COLUMNS, ADDRESS_HEADINGS, SUITE_COLUMNS, address_in

__all__ = ["ADDRESS_COLUMNS", "ADDRESS_HEADINGS", "SUITE_COLUMNS", "AddressColumns", "address_in"]
