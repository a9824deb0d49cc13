"""Who is on duty now?"""

from common import forwarding

forwarding.install()
