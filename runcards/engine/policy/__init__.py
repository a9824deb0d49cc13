"""A document validated and compiled for lookup, and its signed snapshot."""

from runcards.engine.policy.compiled import Policy, compile_policy

__all__ = ["Policy", "compile_policy"]
