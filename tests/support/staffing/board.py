"""Using the staffing board and the station form."""

from django.urls import reverse

from departments.models import StationPosting


def officer_at(member, station):
    """Return a new officer who is posted to the station."""
    user = member(station.department, "officer")
    StationPosting.objects.create(membership=user.memberships.get(), station=station)
    return user


def board_url(department, part=""):
    return reverse(f"admin:staffing_board{part}", args=[department.slug])


def form_url(station, part=""):
    return reverse(f"admin:station_form{part}", args=[station.pk])
