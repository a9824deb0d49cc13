"""What the API's tests share."""

from apparatus.models import (
    Agency,
    ApparatusGroup,
    ApparatusType,
    Equipment,
    GroupMember,
    Unit,
    UnitCapability,
    UnitEquipment,
)
from departments.models import Station


def route(department, path):
    return f"/api/v1/departments/{department.slug}/{path}"


def error_of(response, status):
    """The response's error, which must have this status and the one shape."""
    assert response.status_code == status, response.content
    assert response["Content-Type"] == "application/json"
    [(key, error)] = response.json().items()
    assert key == "error"
    assert error["code"]
    assert error["message"]
    assert all(messages and all(isinstance(text, str) for text in messages) for messages in error["fields"].values())
    return error


def add_fleet(department):
    """Engines E1 and E-2, the quint L1 with a gas monitor, and a neighbour's engine N1."""

    def add(model, **fields):
        return model.objects.create(department=department, **fields)

    one, two = add(Station, number="1", name="Central"), add(Station, number="2", name="Lakeside")
    add(Station, number="10", name="Airport")
    engine, ladder = add(ApparatusType, code="E", name="Engine"), add(ApparatusType, code="L", name="Ladder")
    companies = add(ApparatusGroup, code="FC", name="Fire company")
    add(GroupMember, group=companies, type=engine)
    add(GroupMember, group=companies, type=ladder)
    add(Unit, code="E1", name="Engine 1", type=engine, station=one)
    add(Unit, code="E-2", name="Engine 2", type=engine, station=two)
    add(Unit, code="N1", name="North 1", type=engine, agency=add(Agency, code="NFD", name="North Fire"))
    quint = add(Unit, code="L1", name="Ladder 1", type=ladder, station=one)
    add(UnitCapability, unit=quint, type=engine)
    add(UnitEquipment, unit=quint, equipment=add(Equipment, code="GAS", name="Gas monitor"))
