"""A small fleet, and finding a department's stations and units."""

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


def add_fleet(department):
    """Add engines E1 and E-2, the quint L1 with a gas monitor, and a neighbour's engine N1."""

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


def station_of(department, number):
    return Station.objects.get(department=department, number=number)


def unit_of(department, code):
    return Unit.objects.get(department=department, code=code)
