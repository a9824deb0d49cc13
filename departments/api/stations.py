"""The read-only route for stations."""

from django_filters import FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers

from common.api.filters import Search
from departments.api.views import Records
from departments.models import Station


class StationSerializer(serializers.ModelSerializer):
    class Meta:
        model = Station
        fields = ["number", "name", "address", "latitude", "longitude", "assumption"]


class StationFilters(FilterSet):
    search = Search("number", "name", "address", help_text="Part of the number, name or address.")


@extend_schema(tags=["Fleet"])
class Stations(Records):
    """The department's stations, in order of number."""

    queryset = Station.objects.all()
    serializer_class = StationSerializer
    filterset_class = StationFilters
    lookup_field = "number"
