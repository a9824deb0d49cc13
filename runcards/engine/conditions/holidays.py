"""A department's holidays: those of a country or region, which the `holidays` package knows, and its own days.

The package is imported only when a region is asked about, so a policy with none does not wait for it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from runcards.engine.conditions.base import TimeTest, UnreadableError
from runcards.engine.conditions.dates import DAY_OF_YEAR, MONTHS, Dates, names_holidays, split_dates
from runcards.engine.names import listed, name_key

HINT = (
    "Give a country or region by its ISO code, like “US”, “US-IL” or “GB-ENG”, and any days of your own: “US, Dec 24”."
)
NO_DAYS = TimeTest(DAY_OF_YEAR, 0)
REGION = re.compile(r"(?P<country>[a-z]{2})(?: ?[-_] ?(?P<subdivision>.+))?")


@dataclass(frozen=True, slots=True)
class Holidays:
    """What `settings.holidays` says. `str` gives it as it is signed: "US-IL, Dec 24"."""

    region: str = ""
    own_days: TimeTest = NO_DAYS

    @classmethod
    def parse(cls, text: str) -> "Holidays":
        """Return the setting, without asking whether the region exists. Raises UnreadableError."""
        if names_holidays(text):
            raise UnreadableError(f"Say which holidays. {HINT}")
        items = split_dates(text)
        regions = list(dict.fromkeys(item.upper() for item in items if REGION.fullmatch(item)))
        if len(regions) > 1:
            raise UnreadableError(f"It names {listed(regions)}, but there can be only one country or region. {HINT}")
        days = [item for item in items if not REGION.fullmatch(item)]
        for item in days:
            if not re.search("[0-9]", item) and not any(month.startswith(item[:3]) for month in MONTHS):
                raise _unknown_country(item)
        own_days = Dates().test(", ".join(days)) if days else NO_DAYS
        return cls(regions[0] if regions else "", own_days)

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.region, DAY_OF_YEAR.span_words(self.own_days.spans)]))

    def applied_to(self, test: TimeTest) -> TimeTest:
        """Return a test on dates with the department's own days as holidays. The switch is left for the region's."""
        if test.clock is not DAY_OF_YEAR:
            return test
        ordinary, on_holidays = test.masks
        own = self.own_days.mask
        ordinary = (ordinary & ~own) | (on_holidays & own)
        return test.with_masks(ordinary, on_holidays if self.region else ordinary)


def normalise_holidays(text: str) -> str:
    """Return the setting as it is signed. Raises UnreadableError, also for a region that is not known."""
    setting = Holidays.parse(text)
    if not setting.region:
        return str(setting)
    calendar = _calendar(setting.region)
    subdivision = calendar.subdivisions_aliases.get(calendar.subdiv, calendar.subdiv)
    return str(Holidays("-".join(filter(None, [calendar.country, subdivision])), setting.own_days))


def holidays_in_words(text: str) -> str:
    """Return the setting with its country named, since IL is Israel and CA is Canada. Raises UnreadableError."""
    setting = Holidays.parse(normalise_holidays(text))
    parts = []
    if setting.region:
        country = next(name for name, code in _countries().items() if code == setting.region[:2])
        parts.append(f"the public holidays of {setting.region} ({country})")
    if setting.own_days.mask:
        parts.append(DAY_OF_YEAR.span_words(setting.own_days.spans))
    return ", and ".join(parts)


@lru_cache(maxsize=256)
def public_holidays(region: str, year: int) -> Mapping[date, str]:
    """Return the name of each public holiday, and of each day on which one is observed. Raises UnreadableError."""
    calendar = _calendar(region, year)
    if not calendar.start_year <= year <= calendar.end_year:
        raise UnreadableError(f"The public holidays of {region} in {year} are not known.")
    return dict(calendar)


def _calendar(region: str, year: int | None = None) -> Any:
    import holidays

    code, _, subdivision = (part.strip() for part in region.upper().replace("_", "-").partition("-"))
    try:
        country = holidays.country_holidays(code)
    except NotImplementedError as error:
        raise _unknown_country(code) from error
    known = {name_key(name): name for name in (*country.subdivisions_aliases, *country.subdivisions)}
    if subdivision and name_key(subdivision) not in known:
        advice = (
            f"Its regions are {listed(country.subdivisions)}." if country.subdivisions else f"Write “{code}” alone."
        )
        raise UnreadableError(f"{code} has no region “{subdivision}” with holidays of its own. {advice}")
    # With no language it would take the server's, and two servers could word one answer differently.
    language = country.default_language if (country.default_language or "").startswith("en") else "en_US"
    return holidays.country_holidays(code, subdiv=known.get(name_key(subdivision)), years=year, language=language)


def _countries() -> dict[str, str]:
    """Return each country's two-letter code by its name."""
    from holidays.registry import COUNTRIES

    return {name.replace("_", " ").title(): spellings[1] for name, spellings in COUNTRIES.items()}


def _unknown_country(text: str) -> UnreadableError:
    """Return the error for a country that is not known, with the code that may have been meant."""
    from holidays import country_holidays
    from holidays.registry import COUNTRIES

    codes = {name_key(spelling): spellings[1] for spellings in COUNTRIES.values() for spelling in spellings}
    for country in map(country_holidays, ("US", "CA", "GB", "AU")):
        parts = {code: code for code in country.subdivisions} | dict(country.subdivisions_aliases)
        codes = {name_key(name): f"{country.country}-{code}" for name, code in parts.items()} | codes
    meant = codes.get(name_key(text))
    suggestion = f" Did you mean “{meant}”?" if meant else ""
    return UnreadableError(f"“{text}” is not a date, or a country whose holidays are known.{suggestion} {HINT}")
