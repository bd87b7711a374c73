// Python's functions as parts of a run, which has let go of the interpreter's lock.
#pragma once

#include <pybind11/pybind11.h>

#include <exception>
#include <string>

#include "app/console.hpp"
#include "parakin/core/coarse_model.hpp"

namespace parakin::python {

/// A message may quote a part of a character.
pybind11::str decoded(const std::string& text);

/// No exception of Python's passes through the solver. The first is kept, the run is interrupted on
/// all ranks, and the caller gets it then. Make and destroy this with the lock.
class Callbacks final : public CoarseModel {
public:
    /// `listener` has the methods of app::Listener. `model` may be None.
    Callbacks(pybind11::object listener, pybind11::object model);

    [[nodiscard]] const app::Listener& listener() const { return listener_; }
    [[nodiscard]] std::optional<Failure> advance(std::span<Moments> cells, double start,
                                                 double end) const override;
    /// Runs Python's signal handlers, and says whether anything has raised.
    bool interrupted();
    /// Throws what was kept, if anything.
    void rethrow() const;

private:
    template <class Call>
    void guarded(Call call) const;

    pybind11::object target_;
    pybind11::object model_;
    app::Listener listener_;
    mutable std::exception_ptr raised_;
    mutable std::string summary_;  ///< the message of `raised_`, for the other ranks
};

}  // namespace parakin::python
