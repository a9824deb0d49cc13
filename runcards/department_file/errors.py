MAX_PROBLEMS = 20


class DepartmentFileError(ValueError):
    def __init__(self, *problems: str) -> None:
        more = [f"… and {len(problems) - MAX_PROBLEMS} more."] if len(problems) > MAX_PROBLEMS else []
        super().__init__("\n".join([*problems[:MAX_PROBLEMS], *more]))
        self.problems = problems
