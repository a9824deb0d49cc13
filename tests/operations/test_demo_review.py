from operations.demo.review import submit_draft
from operations.demo.state import Demo
from runcards.models import AssignmentClass


def test_the_demo_leaves_one_draft_in_review_and_the_answers_as_they_were(rogers, member, cad):
    client, said = cad(rogers), []

    def answer():
        body = {"call_type": "Carbon Monoxide With Symptoms", "at": "2030-01-01T12:00:00Z"}
        data = client.post("/api/v1/departments/rogers/resolve/", body, format="json").json()
        return data["revision"]["number"], len(data["units"])

    users = {"rogers-editor": member(rogers, "editor")}
    demo = Demo(credentials=None, say=said.append, departments={"rogers": rogers}, users=users)
    submit_draft(demo)
    submit_draft(demo)
    assert said == []
    assert rogers.revisions.count() == 2
    assert demo.in_review.status == "in_review"
    assert AssignmentClass.objects.get(revision=demo.in_review, code="B").assignment == "1E 1L 1Med 1BC"
    # Class B is five units in the policy. The draft leaves out its rescue.
    assert answer() == (1, 5)
