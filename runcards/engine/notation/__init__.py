"""Assignments as they are written on paper: read, printed and put into words."""

from runcards.engine.notation.canonical import print_assignment
from runcards.engine.notation.english import in_words, place_words, resource_words
from runcards.engine.notation.errors import NotationError
from runcards.engine.notation.parser import Notation

__all__ = ["Notation", "NotationError", "in_words", "place_words", "print_assignment", "resource_words"]
