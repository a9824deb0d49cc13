"""Modes that exclude each other."""

from collections.abc import Iterable, Sequence

from runcards.engine.document import Mode
from runcards.engine.names import listed, name_key
from runcards.engine.warnings import CodedWarning, WarningCode


class ModeGroups:
    """The modes of each group. Of two on one call, the one that the policy lists later is used."""

    def __init__(self, modes: Iterable[Mode]) -> None:
        self._members: dict[str, list[Mode]] = {}
        # By mode: its group, in the form in which names are compared. A mode with none is left out.
        self.group_of: dict[str, str] = {}
        for mode in modes:
            if group := name_key(mode.group):
                self._members.setdefault(group, []).append(mode)
                self.group_of[mode.name] = group

    def outranking(self, name: str) -> list[str]:
        """Return the modes that are used instead of this one, if a call has both."""
        if name not in self.group_of:
            return []
        names = [mode.name for mode in self._members[self.group_of[name]]]
        return names[names.index(name) + 1 :]

    def can_coincide(self, names: Iterable[str]) -> bool:
        groups = [self.group_of[name] for name in set(names) if name in self.group_of]
        return len(set(groups)) == len(groups)

    def one_per_group(self, names: Sequence[str]) -> tuple[tuple[str, ...], list[str]]:
        """Return the modes that are used, and a warning for each group of which there were several."""
        if len(names) < 2:
            return tuple(names), []
        ignored: list[str] = []
        warnings: list[str] = []
        for members in self._members.values():
            named = [mode.name for mode in members if mode.name in names]
            if len(named) > 1:
                ignored += named[:-1]
                text = (
                    f"The modes {listed(named)} are in the group {members[0].group}, so only one can be on. "
                    f"{named[-1]} was used, since the policy lists it last."
                )
                warnings.append(CodedWarning(WarningCode.MODES_EXCLUSIVE, text))
        return tuple(name for name in names if name not in ignored), warnings
