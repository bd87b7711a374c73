#include "python/callbacks.hpp"

#include <pybind11/numpy.h>

#include <algorithm>
#include <utility>

#include "gas/conserved.hpp"
#include "grid/grid.hpp"
#include "parakin/core/error.hpp"

namespace parakin::python {

namespace py = pybind11;

py::str decoded(const std::string& text) {
    return py::bytes(text).attr("decode")("utf-8", "replace");
}

template <class Call>
void Callbacks::guarded(Call call) const {
    const py::gil_scoped_acquire lock;
    try {
        if (!raised_) call();
    } catch (const std::exception& error) {
        raised_ = std::current_exception();
        summary_ = error.what();
    }
}

Callbacks::Callbacks(py::object listener, py::object model)
    : target_(std::move(listener)), model_(std::move(model)) {
    const auto tell = [this](const char* method) {
        return [this, method](const std::string& text) {
            guarded([&] { target_.attr(method)(decoded(text)); });
        };
    };
    listener_ = {tell("say"), tell("warn"), [this](double fraction, const std::string& label) {
                     guarded([&] { target_.attr("progress")(fraction, decoded(label)); });
                 }};
}

// The function gets a copy, which it may keep.
std::optional<Failure> Callbacks::advance(std::span<Moments> cells, double start,
                                          double end) const {
    using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;
    guarded([&] {
        const std::span values = grid::as_doubles(cells);
        const Array before({cells.size(), moment_count}, values.data());
        const Array after = Array::ensure(model_(before, start, end));
        if (!after || !after.attr("shape").equal(before.attr("shape"))) {
            throw py::value_error(
                "the coarse model must return the moments, as an array of the shape (" +
                std::to_string(cells.size()) + ", " + std::to_string(moment_count) + ")");
        }
        std::copy_n(after.data(), values.size(), values.begin());
    });
    if (raised_) throw RunError("Python raised on another rank: " + summary_);
    return std::nullopt;
}

bool Callbacks::interrupted() {
    guarded([] {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    });
    return raised_ != nullptr;
}

void Callbacks::rethrow() const {
    if (raised_) std::rethrow_exception(raised_);
}

}  // namespace parakin::python
