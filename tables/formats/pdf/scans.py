"""Pages whose content is a picture."""

from enum import Enum, auto

from common.errors import Refused
from tables.choices import Questions
from tables.formats.pdf.pages import Page
from tables.review import LEAVE_OUT, confirm_leaving_out

SCAN = "This PDF is a scan: its pages are pictures, with no text. Find the file that was printed, or type the table."
READ = "read"
# Pictures that cover this much of a page may be a table. A logo covers less.
LARGE_PICTURES = 0.06
# A page that is this much picture, with only a stamp or a header in text, is a scan.
WHOLE_PAGE = 0.35
STAMP_LETTERS = 100
# A picture with this much text over it is a background.
MIN_LETTERS = 200
# Letters drawn as shapes take about this many points to a line or two.
OUTLINED_TEXT = 2000


class PageContent(Enum):
    """What a page holds. RECOGNISED is a scan with text laid over it by character recognition."""

    BLANK = auto()
    TEXT = auto()
    TEXT_AND_PICTURE = auto()
    PICTURE = auto()
    RECOGNISED = auto()


def content_of(page: Page) -> PageContent:
    """Return what the page holds. Text that cannot be read, or is drawn as shapes, counts as a picture."""
    if page.is_recognised and page.letters:
        return PageContent.RECOGNISED
    # A font that does not say which letters it draws gives control characters.
    unreadable = sum(letter.text[0] < " " or letter.text[0] == "\ufffd" for letter in page.letters)
    if unreadable > len(page.letters) / 5:
        return PageContent.PICTURE
    bare = [
        picture
        for picture in page.pictures
        if picture.height < 50 or sum(picture.holds(letter.box) for letter in page.letters) < MIN_LETTERS
    ]
    covered = sum(picture.width * picture.height for picture in bare) / max(page.box.width * page.box.height, 1)
    if covered > WHOLE_PAGE and len(page.letters) < STAMP_LETTERS:
        return PageContent.PICTURE
    is_outlined = page.segments > OUTLINED_TEXT + 10 * len(page.rules) and len(page.letters) < MIN_LETTERS
    if not page.letters:
        return PageContent.PICTURE if page.pictures or is_outlined else PageContent.BLANK
    return PageContent.TEXT_AND_PICTURE if covered > LARGE_PICTURES or is_outlined else PageContent.TEXT


def pages_to_read(contents: dict[int, PageContent], questions: Questions) -> set[int]:
    """Return the numbers of the pages with text. A scan is refused, and any scanned page is asked about."""

    def pages(*kinds: PageContent) -> list[int]:
        return [number for number, content in contents.items() if content in kinds]

    readable = pages(PageContent.TEXT, PageContent.TEXT_AND_PICTURE)
    recognised = pages(PageContent.RECOGNISED)
    if not readable and not recognised:
        raise Refused(SCAN if pages(PageContent.PICTURE) else "The PDF's pages are blank.")
    if pictures := pages(PageContent.PICTURE, PageContent.TEXT_AND_PICTURE):
        problem = f"Scans and pictures cannot be read, and the PDF has some, on {_listed(pictures)}."
        confirm_leaving_out("scanned pages", problem, questions)
    if recognised:
        text = (
            f"The PDF is a scan on {_listed(recognised)}. Its text there was recognised by a machine, "
            "which can misread any letter or number. Is that text to be read?"
        )
        options = [(READ, "Read it, and I will check every row"), (LEAVE_OUT, "Leave those pages out")]
        if questions.ask("recognised text", text, options if readable else options[:1]) == READ:
            readable += recognised
    return set(readable)


def _listed(pages: list[int]) -> str:
    more = f" and {len(pages) - 20} more" if len(pages) > 20 else ""
    return f"page{'s' if len(pages) > 1 else ''} {', '.join(map(str, pages[:20]))}{more}"
