"""Reading a revision's rows as the engine's `Document`, and writing a document back as rows."""

from runcards.rows.reading import entry_of, read_document
from runcards.rows.sections import SECTIONS, Section, section_of
from runcards.rows.writing import write_document

__all__ = ["SECTIONS", "Section", "entry_of", "read_document", "section_of", "write_document"]
