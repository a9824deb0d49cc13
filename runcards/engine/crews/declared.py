"""A station sends as many units as it has crews."""

from collections.abc import Collection, Mapping

from runcards.engine.crews.pool import Limit, Pool, StaffedStation, counted, short_of_crew
from runcards.engine.fleet import UnitState
from runcards.engine.names import listed


class CrewsPool(Pool):
    """A station that can send as many units as it has suppression and EMS crews."""

    def __init__(self, house: StaffedStation, absent: Mapping[str, UnitState]) -> None:
        super().__init__(house, absent)
        ems_out = self._ems_count(self.out)
        # An EMS unit takes a suppression crew only when no EMS crew is left.
        self.ems_crews = max(house.ems_crews - ems_out, 0)
        taken = len(self.out) - min(ems_out, house.ems_crews)
        self.suppression_crews = max(house.suppression_crews - taken, 0)
        for code in self.ready:
            company = self.companies[code]
            if short := short_of_crew(company, self._planned(company)):
                self.barred[code] = short
            elif not self.allows([code]):
                self.barred[code] = f"without a crew: {self.limit}"

    @property
    def limit(self) -> str:
        house = self.house
        crews = counted(house.suppression_crews, "crew")
        if house.ems_crews:
            crews = f"{counted(house.suppression_crews, 'suppression crew')} and {counted(house.ems_crews, 'EMS crew')}"
        if not self.out:
            return f"Station {house.number} has {crews}"
        verb = "is" if len(self.out) == 1 else "are"
        return f"Station {house.number} has {crews}, and {listed(self.out)} {verb} out"

    def allows(self, codes: Collection[str]) -> bool:
        own = self._own(codes)
        return len(own) - min(self._ems_count(own), self.ems_crews) <= self.suppression_crews and super().allows(codes)

    def limits(self) -> list[Limit]:
        fire = {code: 1 for code, company in self.companies.items() if not company.standard.ems}
        everyone = dict.fromkeys(self.companies, 1)
        return [(fire, self.suppression_crews), (everyone, self.suppression_crews + self.ems_crews)]

    def why_not(self, wanted: Collection[str], sent: Collection[str]) -> str:
        if self._cannot_lend(wanted):
            return super().why_not(wanted, sent)
        if self.out:
            return f"{self.limit}, which leaves enough for only {listed(self._own(sent))}"
        verb = "takes" if self.suppression_crews + self.ems_crews == 1 else "take"
        return f"{self.limit}, which {verb} {listed(self._own(sent))}"

    def _ems_count(self, codes: Collection[str]) -> int:
        return sum(self.companies[code].standard.ems for code in codes)
