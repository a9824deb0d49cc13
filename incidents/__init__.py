"""What is sent to this call?"""
