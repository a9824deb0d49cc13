"""The limits on what is read. Each is checked before the work that it guards."""

import io
import zipfile

from common.errors import Refused

MAX_BYTES = 200_000_000
# A map's shapes are read whole. Streets and address points have small ones, so they may be more.
MAX_MAP_BYTES = 50_000_000
MAX_STREET_MAP_BYTES = 400_000_000
# The position of every node is held in memory.
MAX_PBF_BYTES = 150_000_000
MAX_UNPACKED_BYTES = 800_000_000
# How many times its own size a zip may unpack to, and how many files it may hold.
MAX_COMPRESSION_RATIO = 200
MAX_MEMBERS = 2000
MAX_COLUMNS = 500
MAX_CELL_LENGTH = 2_000_000
MAX_SHEET_ROWS = 1_048_576
MAX_MERGES = 100_000
# These are read whole too.
MAX_ODS_CELLS = 2_000_000
MAX_XML_BYTES = 50_000_000
MAX_DOCUMENT_LINES = 50_000
MAX_DOCUMENT_PARTS = 1000
MAX_TEXT_DOCUMENT_BYTES = 2_000_000
MAX_PDF_PAGES = 300
MAX_PDF_CHARACTERS = 600_000
MAX_PDF_SEGMENTS = 500_000


def check_size(size: int, most: int = MAX_BYTES, what: str = "The file") -> None:
    """Refuse a size of more than `most` bytes. `what` starts the message."""
    if size > most:
        raise Refused(f"{what} is over the limit of {most // 1_000_000} MB. Split it, or leave out what is not needed.")


def open_zip(content: bytes) -> zipfile.ZipFile:
    """Return the opened archive, refusing one that is damaged, has a password or unpacks to too much.

    Python never unpacks more than a member declares, so the declared sizes are enough to refuse a zip bomb.
    """
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise Refused("The file is damaged or cut short. Save or download it again.") from error
    members = archive.infolist()
    if len(members) > MAX_MEMBERS:
        raise Refused(f"The archive holds more than {MAX_MEMBERS:,} files.")
    unpacked = sum(member.file_size for member in members)
    check_size(unpacked, MAX_UNPACKED_BYTES, "Unpacked, the file")
    if unpacked > max(MAX_COMPRESSION_RATIO * len(content), 10_000_000):
        raise Refused(
            f"The file unpacks to more than {MAX_COMPRESSION_RATIO} times its size, which no real table does."
        )
    if any(member.flag_bits & 1 for member in members):
        raise Refused("The archive has a password. Zip it again without one.")
    return archive
