from common.links import absolute_url, linking_from, linking_to


def test_links_lead_to_where_the_admin_was_reached_unless_any_host_is_allowed(rf, settings):
    with linking_from(rf.get("/admin/", headers={"host": "localhost:8123"})):
        assert absolute_url("/admin/") == "http://localhost:8123/admin/"
        settings.ALLOWED_HOSTS = ["*"]
        assert absolute_url("/admin/") == "http://127.0.0.1:8000/admin/"


def test_links_written_by_a_command_lead_to_where_it_will_serve():
    with linking_to("http://127.0.0.1:8123/"):
        assert absolute_url("/admin/") == "http://127.0.0.1:8123/admin/"
