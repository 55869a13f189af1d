"""A whole class, from a platform's download to its gradebook.

Data moves one way, and each part imports only from those before it: intake, jobs, gradebook, pages.
`run` puts them together.
"""
