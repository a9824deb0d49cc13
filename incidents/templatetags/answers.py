"""Template filters that put parts of an answer in words."""

from django import template

from incidents.resolving import phrases

register = template.Library()
register.filter("arrival", phrases.arrival)
register.filter("head_count", phrases.head_count)
register.filter("understood", phrases.understood)
register.filter("alarm", phrases.alarm)
register.filter("card", phrases.card)
register.filter("orders", phrases.orders)
register.filter("shortfall", phrases.shortfall)
register.filter("open_place", phrases.open_place)
register.filter("location", phrases.location)
register.filter("way", phrases.way)
