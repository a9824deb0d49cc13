"""What is sent to this call?"""

from common import forwarding

forwarding.install()
