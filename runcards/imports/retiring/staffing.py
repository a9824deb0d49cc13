"""Removing the columns and crews of the staffing matrix that a file no longer lists."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from runcards.engine.names import listed
from runcards.imports.retiring.unlisted import Unlisted
from runcards.imports.usual_names import spelling_key
from tables.table import Row

if TYPE_CHECKING:
    from runcards.imports.staffing import StaffingImporter


def remove_crews(importer: "StaffingImporter", unlisted: Unlisted) -> None:
    """Remove the tiers that the file has no column for, then each crew that it does not give in the other tiers."""

    def keys_in(row: Row) -> Iterator[Hashable]:
        yield spelling_key(row["unit"])
        for text in (row["on_duty"], *(heading for heading, _ in row.each("tier"))):
            yield from (("tier", int(number)) for number in re.findall(r"\d{1,4}", text)[:1])

    unlisted.spare(keys_in)
    columns = {on_duty for on_duty, _ in importer.cells}
    tiers = []
    for tier in importer.document.tiers:
        subject = f"The column for {tier.on_duty} on duty"
        if tier.on_duty in columns or unlisted.is_spared(subject, [("tier", tier.on_duty)]):
            tiers.append(tier)
        else:
            unlisted.remove(subject)
    missing: dict[str, list[int]] = defaultdict(list)
    for tier in tiers:
        for code in (importer.code_of(crew.unit) for crew in tier.crews):
            if (tier.on_duty, code) not in importer.cells:
                missing[code].append(tier.on_duty)
    removed = set()
    for code, numbers in missing.items():
        spellings = importer.plan.catalog[code].spellings if code in importer.plan.catalog else [code]
        if not unlisted.is_spared(code, map(spelling_key, spellings)):
            removed |= {(on_duty, code) for on_duty in numbers}
            unlisted.remove(code, f"The file gives it no crew at {listed(map(str, numbers))} on duty.")
    importer.put(
        tiers=(
            replace(
                tier,
                crews=tuple(crew for crew in tier.crews if (tier.on_duty, importer.code_of(crew.unit)) not in removed),
            )
            for tier in tiers
        )
    )
