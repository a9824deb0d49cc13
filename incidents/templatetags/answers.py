from django import template

from incidents import words

register = template.Library()
register.filter("arrival", words.arrival)
register.filter("head_count", words.head_count)
register.filter("understood", words.understood)
