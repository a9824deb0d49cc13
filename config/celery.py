"""The Celery app. Left to itself, Celery imports from the working folder, ahead of everything else."""

import os
import sys
from pathlib import Path
from types import ModuleType
from typing import Any

from celery import Celery
from celery.loaders.app import AppLoader

from config.cli import keep_children_out_of_working_folder

PROJECT = str(Path(__file__).resolve().parent.parent)


class Loader(AppLoader):
    """A Celery loader that never imports from the working folder."""

    def import_from_cwd(self, module: str, imp: Any = None, package: str | None = None) -> ModuleType:
        return self.import_module(module, package=package)

    def on_worker_init(self) -> None:
        keep_children_out_of_working_folder()


def _make_app() -> Celery:
    path = list(sys.path)
    celery_app = Celery("runcards", loader="config.celery:Loader")
    # Its Django support has just put the working folder first. `celery` in a clone needs only the project's own.
    sys.path[:] = [*path, PROJECT]
    return celery_app


os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = _make_app()
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
