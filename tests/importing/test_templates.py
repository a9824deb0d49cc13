from importing.importer import importers
from tables.writing import as_csv, as_xlsx
from tests.support.imports import imported, preview


def test_every_template_imports_in_both_forms_and_a_second_time_changes_nothing(department):
    for kind, importer in importers().items():
        assert imported(
            department, kind, as_xlsx({"Sheet": importer.template}), take_suggestions=True
        ).changes_something
        again = preview(department, kind, as_csv(importer.template))
        assert again["problems"] == [], kind
        assert again["counts"]["unchanged"] > 0, kind
        assert again["counts"]["added"] + again["counts"]["changed"] == 0, kind
