"""Who is on duty now?"""
