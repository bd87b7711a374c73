// Parakin as a library: read or build the settings, and run them. See docs/extending.md.
#pragma once

#include "parakin/app/run.hpp"
#include "parakin/core/error.hpp"
#include "parakin/core/version.hpp"
#include "parakin/input/input.hpp"
