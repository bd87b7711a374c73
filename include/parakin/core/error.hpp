// The two ways in which a run can go wrong. Each message names its cause.
#pragma once

#include <stdexcept>

namespace parakin {

/// A bad command or input, found before any work starts. One line per fault.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// A run that failed: a non-physical state, memory, or I/O.
class RunError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace parakin
