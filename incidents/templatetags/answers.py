"""Template filters that put parts of an answer in words."""

from django import template

from incidents.resolving import phrases

register = template.Library()
register.filter("arrival", phrases.arrival)
register.filter("head_count", phrases.head_count)
register.filter("understood", phrases.understood)
