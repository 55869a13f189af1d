"""A whole class, from a platform's download to its gradebook.

download -> layouts -> roster -> plan -> pool or cluster -> store -> marks -> reports and gradebook
"""
