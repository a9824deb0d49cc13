"""Paging for the API's lists."""

from typing import Any

from rest_framework.exceptions import ValidationError
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request

from common.errors import Missing


class Pages(PageNumberPagination):
    """Numbered pages. A bad `page` or `page_size` is an error, and an oversized `page_size` is capped."""

    page_size = 100
    max_page_size = 500
    page_size_query_param = "page_size"
    page_size_query_description = f"Results on each page: {page_size} by default, and never more than {max_page_size}."

    def get_page_size(self, request: Request) -> int:
        return min(positive_number(request, "page_size") or self.page_size, self.max_page_size)

    def get_page_number(self, request: Request, paginator: Any) -> int:
        number = positive_number(request, "page") or 1
        if number > paginator.num_pages:
            raise Missing(f"The last page is {paginator.num_pages}.", field="page")
        return number


def positive_number(request: Request, name: str) -> int | None:
    """Return a query parameter as a whole number from 1, or None if it is absent. Bad text raises ValidationError."""
    if not (text := request.query_params.get(name)):
        return None
    if not is_count(text):
        raise ValidationError({name: "Must be a whole number from 1 to 999999999."})
    return int(text)


def is_count(text: str) -> bool:
    """Return whether the text is a whole number from 1 to 999,999,999 in ASCII digits."""
    return text.isascii() and text.isdigit() and len(text) < 10 and int(text) > 0
