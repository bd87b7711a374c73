"""parakin.studies.report, for scripts that import from this folder."""

import package_path  # noqa: F401

from parakin.studies.report import *  # noqa: F401, F403

speed_up = scaling  # noqa: F405
