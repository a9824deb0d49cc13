"""Signing in: lockout, authenticator codes and single sign-on."""
