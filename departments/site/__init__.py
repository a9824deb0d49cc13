"""The admin site itself. It is apart from `departments.admin`, whose modules need it in order to register."""
