from django import template

from incidents import words

register = template.Library()
register.filter("arrival", words.arrival)
register.filter("understood", words.understood)
