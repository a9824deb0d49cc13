"""Using the staffing board and the station form."""

from django.urls import reverse
from django.utils.html import strip_tags

from departments.models import Station, StationPosting


def station_of(department, number):
    return Station.objects.get(department=department, number=number)


def officer_at(member, station):
    user = member(station.department, "officer")
    StationPosting.objects.create(membership=user.memberships.get(), station=station)
    return user


def board_url(department, part=""):
    return reverse(f"admin:staffing_board{part}", args=[department.slug])


def form_url(station, part=""):
    return reverse(f"admin:station_form{part}", args=[station.pk])


def words(response):
    assert response.status_code == 200
    return " ".join(strip_tags(response.text.replace("><", "> <")).split())
