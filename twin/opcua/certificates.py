from twin.store.certificates import *  # noqa: F403
