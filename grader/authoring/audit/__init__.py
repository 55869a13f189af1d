"""Testing a spec: does it pay what is right, and only that?"""
