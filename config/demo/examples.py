from config.demo.state import ACTOR, Demo
from departments.models import Department
from runcards.loading import example_slugs, load_example, read_example


def load_examples(demo: Demo) -> None:
    for slug in example_slugs():
        department = Department.objects.filter(slug=slug).first()
        if department is None:
            file = read_example(slug)
            demo.say(f"Loading {file.department.name}…")
            demo.departments[slug] = load_example(file, actor=ACTOR)
        elif department.history.filter(history_type="+", history_actor=ACTOR.name, history_user=None).exists():
            demo.departments[slug] = department
        else:
            demo.say(f"The department “{slug}” was not created by the demo, so it gets no example data or logins.")
