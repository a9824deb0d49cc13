"""What the API's tests share."""


def route(department, path):
    return f"/api/v1/departments/{department.slug}/{path}"


def error_of(response, status):
    """Return the response's error, after checking its status and its shape."""
    assert response.status_code == status, response.content
    assert response["Content-Type"] == "application/json"
    [(key, error)] = response.json().items()
    assert key == "error"
    assert error["code"]
    assert error["message"]
    assert all(messages and all(isinstance(text, str) for text in messages) for messages in error["fields"].values())
    return error
