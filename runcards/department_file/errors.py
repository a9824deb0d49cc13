"""The error for a department file that cannot be read."""

MAX_PROBLEMS = 20


class DepartmentFileError(ValueError):
    """One or more problems with a department file. The message lists the first few, one to a line."""

    def __init__(self, *problems: str) -> None:
        more = [f"… and {len(problems) - MAX_PROBLEMS} more."] if len(problems) > MAX_PROBLEMS else []
        super().__init__("\n".join([*problems[:MAX_PROBLEMS], *more]))
        self.problems = problems
