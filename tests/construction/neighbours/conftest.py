from tests.construction.works import *  # noqa: F403
