"""The app configuration that makes `RuncardsSite` Django's `admin.site`."""

from django.contrib.admin import apps


class RuncardsAdminConfig(apps.AdminConfig):
    default_site = "departments.site.site.RuncardsSite"
