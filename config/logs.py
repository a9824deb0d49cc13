"""Log formats that hide secrets, and the id of the request being handled."""

import logging
import re
from contextvars import ContextVar
from typing import Any

from pythonjsonlogger.json import JsonFormatter

request_id: ContextVar[str] = ContextVar("request_id", default="")
# API keys and webhook secrets, wherever a caller has put one, and the password in a connection URL.
SECRET = re.compile(r"(?:rc_|whsec_)[\w+/=-]{30,}|(?<=Bearer )[\w.+/=-]{16,}|(?<=://)[^/@\s:]*:[^/@\s]+(?=@)")


class PlainLines(logging.Formatter):
    """Plain text, with secrets hidden."""

    def format(self, record: logging.LogRecord) -> str:
        return SECRET.sub("[hidden]", super().format(record))


class JsonLines(JsonFormatter):
    """One JSON object a line, with the request's id and with secrets hidden."""

    def __init__(self) -> None:
        names = {"levelname": "level", "name": "logger"}
        super().__init__(["levelname", "name", "message"], rename_fields=names, timestamp="time")

    def process_log_record(self, log_data: dict[str, Any]) -> dict[str, Any]:
        # Django attaches the whole request, with its query.
        request = log_data.pop("request", None)
        known_id = request_id.get() or getattr(request, "META", {}).get("runcards.request_id")
        if known_id:
            log_data["request_id"] = known_id
        return log_data

    def format(self, record: logging.LogRecord) -> str:
        return SECRET.sub("[hidden]", super().format(record))
