from tests.classroom.conftest import shared_toy, toy

__all__ = ["shared_toy", "toy"]
