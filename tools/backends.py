"""parakin.studies.backends, for scripts that import from this folder."""

import package_path  # noqa: F401

from parakin.studies.backends import *  # noqa: F401, F403
