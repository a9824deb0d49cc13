MOST_PROBLEMS = 20


class DepartmentFileError(ValueError):
    def __init__(self, *problems: str) -> None:
        more = [f"… and {len(problems) - MOST_PROBLEMS} more."] if len(problems) > MOST_PROBLEMS else []
        super().__init__("\n".join([*problems[:MOST_PROBLEMS], *more]))
        self.problems = problems
