"""Response policy: revisions and their rows, signing, and the imports and exports of policy."""

from common import forwarding

forwarding.install()
