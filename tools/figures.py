"""parakin.figures, for scripts that import from this folder."""

import package_path  # noqa: F401

from parakin.figures import *  # noqa: F401, F403
