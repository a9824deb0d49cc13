"""A whole department in one YAML file: stations, fleet and policy. See docs/chiefs/department-file.md."""

from runcards.department_file.errors import DepartmentFileError
from runcards.department_file.reading import read_department_file
from runcards.department_file.shape import DepartmentFile

__all__ = ["DepartmentFile", "DepartmentFileError", "read_department_file"]
