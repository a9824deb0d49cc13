"""Files that the first release wrote. Every later one must open them, so they are never changed or made again.

Cedar has two revisions, the second signed by its approver, and an incident with two decisions, still open.
"""

from pathlib import Path
from zipfile import ZipFile

FOLDER = Path(__file__).parent
CLEAN = "cedar: snapshots 2, signatures 1, decisions 2. Clean.\n"


def unpack_home(folder):
    """The SQLite file and its secret key."""
    with ZipFile(FOLDER / "home.zip") as stored:
        stored.extractall(folder)
    return folder
