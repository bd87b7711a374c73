// The extension parakin._core. python/parakin/_core.pyi describes it.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <set>

#include "advice/accuracy/measured/estimate.hpp"
#include "advice/accuracy/measured/scales.hpp"
#include "advice/cost/cost.hpp"
#include "app/host.hpp"
#include "app/interruptible_group.hpp"
#include "app/launch.hpp"
#include "core/threads.hpp"
#include "output/saved_start.hpp"
#include "parakin/parakin.hpp"
#include "parallel/cgroup.hpp"
#include "python/callbacks.hpp"
#include "setup/initial.hpp"
#include "setup/kept_density.hpp"

namespace parakin::python {
namespace {

namespace py = pybind11;
using namespace py::literals;

// A file, or a text with its name; and the overrides.
using Input = std::tuple<std::string, std::optional<std::string>, std::vector<std::string>>;

std::set<std::string> environment_names() {
    std::set<std::string> names;
    for (char** entry = environ; *entry != nullptr; ++entry)
        names.emplace(*entry, std::strcspn(*entry, "="));
    return names;
}

// A rank that fails must not wait in MPI_Finalize, since the others may be waiting for it.
void abort_job(int status) {
    int started = 0, ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (started != 0 && ended == 0 && app::world().size() > 1) MPI_Abort(MPI_COMM_WORLD, status);
}

// MPI leaves variables behind, by which a child process would take itself for this one.
parallel::Communicator start_mpi() {
    int started = 0, ended = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&ended);
    if (ended != 0) throw RunError("MPI has been finalised, and cannot start again");
    if (started != 0) return app::world();

    app::forget_inherited_step();
    const int processes = app::launch_from_environment().processes;
    const std::set<std::string> before = environment_names();
    const parallel::Communicator world = app::world();
#ifdef __GLIBC__
    // For sys.exit, which passes no hook of Python's. The handler that comes last runs first.
    on_exit(
        [](int status, void* /*unused*/) {
            if (status != 0) abort_job(status);
        },
        nullptr);
#endif
    for (const std::string& name : environment_names()) {
        if (!before.contains(name)) unsetenv(name.c_str());
    }
    if (world.size() == 1 && processes > 1) throw InputError(app::foreign_launcher(processes));
    return world;
}

Settings load(const Input& given, const parallel::Communicator& ranks) {
    const auto& [name, text, overrides] = given;
    return app::load_settings(name, text, overrides, ranks);
}

// The arrays keep their memory.
py::dict to_python(output::Contents&& contents) {
    py::dict arrays, attributes;
    for (auto& [path, array] : contents.arrays) {
        if (!array.texts.empty()) {
            const py::object texts = py::module_::import("numpy").attr("array")(array.texts);
            arrays[decoded(path)] = py::make_tuple(texts, array.scales, array.axis);
            continue;
        }
        auto owned = std::make_unique<std::vector<double>>(std::move(array.values));
        const double* values = owned->data();
        const py::capsule owner(owned.release(),
                                [](void* held) { delete static_cast<std::vector<double>*>(held); });
        arrays[decoded(path)] = py::make_tuple(py::array_t<double>(array.shape, values, owner),
                                               array.scales, array.axis);
    }
    for (const auto& [name, value] : contents.attributes) {
        const auto* text = std::get_if<std::string>(&value);
        attributes[decoded(name)] =
            text != nullptr ? py::object(decoded(*text)) : py::int_(std::get<int>(value));
    }
    return py::dict("arrays"_a = arrays, "attributes"_a = attributes);
}

py::dict run(const Input& given, const std::string& output, std::optional<MPI_Fint> communicator,
             const py::object& listener, const py::object& model, int threads, bool resume,
             const std::string& timeline) {
    Callbacks callbacks(listener, model);
    output::Contents contents;
    Result result;
    bool on_disk = false;
    const int usual_threads = thread_count();
    try {
        const py::gil_scoped_release unlocked;
        const parallel::Communicator world = start_mpi();
        const parallel::Communicator ranks =
            communicator ? parallel::Communicator(MPI_Comm_f2c(*communicator)) : world;
        Settings settings = load(given, ranks);
        if (!output.empty()) settings.output.file = output;
        on_disk = !settings.output.file.empty();
        const RunOptions options{.resume = resume,
                                 .stop_requested = {},
                                 .coarse_model = model.is_none() ? nullptr : &callbacks,
                                 .keep_states = false,
                                 .timeline = timeline};
        const app::Host host{ranks, on_disk ? nullptr : &contents, &callbacks.listener(),
                             [&] { return callbacks.interrupted(); }, threads};
        result = app::run(settings, options, host);
        if (ranks.maximum(callbacks.interrupted() ? 1 : 0) > 0) throw RunError(app::interruption);
        ranks.broadcast(result.file);
    } catch (...) {
        set_thread_count(usual_threads);
        callbacks.rethrow();
        throw;
    }
    set_thread_count(usual_threads);
    py::dict outcome = to_python(std::move(contents));
    outcome["on_disk"] = on_disk;
    outcome["file"] = py::bytes(result.file);
    outcome["stopped"] = result.status == Status::stopped;
    return outcome;
}

setup::Case case_of(const Input& given) {
    start_mpi();
    const Settings settings = load(given, parallel::Communicator(MPI_COMM_SELF));
    return setup::Case(settings, output::open_saved_starts(settings));
}

py::dict grids(const Input& given) {
    const setup::Case run = case_of(given);
    const Settings& settings = run.settings;
    py::list cells, velocities;
    for (int a = 0; a < settings.space.dimensions(); ++a)
        cells.append(settings.space.along(a).cells);
    for (const Axis& axis : settings.velocity.axes)
        velocities.append(py::make_tuple(axis.lower, axis.upper, axis.cells));
    const bool fluid = !settings.has_kinetic_solver();
    return py::dict(
        "cells"_a = cells, "velocities"_a = velocities, "slices"_a = settings.time.slices,
        "steps_per_slice"_a = advice::steps_per_slice(run), "order"_a = run.order_in_space(),
        "fluid"_a = fluid, "fluid_cfl"_a = settings.fluid.cfl,
        "integral_every"_a = run.methods.integral_every);
}

// A run's input, and a function that gives any dataset of its result at the last time.
using LastTime = std::pair<Input, py::function>;

py::dict judged_quantities(const std::vector<LastTime>& runs) {
    const setup::Case given = case_of(runs.front().first);
    std::vector<advice::Readings> all;
    for (const LastTime& run : runs) {
        const auto read = [&](const std::string& path, int /*row*/) {
            const auto values = run.second(path).cast<py::array_t<double, py::array::c_style>>();
            return advice::Values(values.data(), values.data() + values.size());
        };
        all.emplace_back(case_of(run.first), read, std::vector{0},
                         advice::faces_of(given.settings.space));
    }
    const advice::Readings& first = all.front();
    const auto scales = advice::scales_of(
        given, first, advice::variation_of_gas(given.grid(), setup::initial_moments(given)));
    const auto array = [](const advice::Values& values) {
        return py::array_t<double>(std::ssize(values), values.data());
    };
    py::dict quantities;
    for (std::size_t q = 0; q < scales.size(); ++q) {
        py::list values;
        for (const advice::Readings& readings : all) values.append(array(readings.at(0, q)));
        quantities[decoded(first.quantities()[q].name)] =
            py::dict("values"_a = values, "weights"_a = array(first.weights(0, q)),
                     "size"_a = first.size(q)[0], "scale"_a = scales[q][0]);
    }
    return quantities;
}

// This starts no MPI, which the process that runs a sweep does not need.
py::object steady_case(const Input& given) {
    const auto& [name, text, overrides] = given;
    const setup::Case run(text ? parse_settings(*text, name, overrides)
                               : read_settings(name, overrides));
    const Settings& settings = run.settings;
    if (settings.follows_time()) return py::none();
    py::list faces, periodic;
    for (int a = 0; a < settings.space.dimensions(); ++a) {
        faces.append(settings.space.faces(a));
        periodic.append(settings.space.periodic(a));
    }
    py::object density = py::none();
    if (const auto kept = setup::kept_density(run))
        density = py::array_t<double>(std::ssize(*kept), kept->data());
    return py::dict("input"_a = decoded(to_yaml(settings)),
                    "tolerance"_a = settings.steady.tolerance,
                    "saves_state"_a = settings.output.state, "faces"_a = faces,
                    "periodic"_a = periodic, "kept_density"_a = density);
}

void translate(std::exception_ptr error) {
    const auto raise = [](const char* kind, const std::string& message) {
        PyErr_SetObject(py::module_::import("parakin.errors").attr(kind).ptr(),
                        decoded(message).ptr());
    };
    try {
        std::rethrow_exception(std::move(error));
    } catch (const InputError& fault) {
        raise("InputError", fault.what());
    } catch (const RunError& fault) {
        raise("RunError", fault.what());
    }
}

}  // namespace
}  // namespace parakin::python

PYBIND11_MODULE(_core, module) {
    using namespace parakin;
    pybind11::register_local_exception_translator(python::translate);
    module.attr("version") = version;
    module.def("run", python::run);
    module.def("grids", python::grids);
    module.def("judged_quantities", python::judged_quantities);
    module.def("richardson_factor", advice::richardson_factor);
    module.def("steady_case", python::steady_case);
    module.def("mpi_version", app::mpi_version);
    module.def("allowed_processors", allowed_processors);
    module.def("cgroup_cores", [] { return parallel::cgroup_cores(); });
    module.def("abort_job_at_exit", [] { Py_AtExit([] { python::abort_job(1); }); });
}
