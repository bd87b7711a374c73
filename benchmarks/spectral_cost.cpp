#include "spectral_cost.hpp"

#include <algorithm>

#include "parakin/core/error.hpp"
#include "parakin/core/timers.hpp"
#include "parakin/coupling/initial.hpp"
#include "parakin/kinetic/spectral.hpp"

namespace parakin::benchmark {

#ifdef PARAKIN_HAS_FFTW
namespace {

template <class Work>
double least_seconds(Work work) {
    double best = HUGE_VAL;
    for (int trial = 0; trial < 5; ++trial) {
        const double start = wall_seconds();
        work();
        best = std::min(best, wall_seconds() - start);
    }
    return best;
}

// On zeros, which take as long as any numbers and do not grow.
double time_transforms(const kinetic::SpectralTables& tables) {
    const std::size_t forward = tables.radii.size() + 2;
    const std::size_t backward = 2 * tables.radii.size() * tables.radii[0].shifts.size() + 3;
    Buffer values(tables.fft.size());
    Buffer spectrum(tables.fft.spectrum_size());
    return least_seconds([&] {
        for (std::size_t i = 0; i < forward; ++i)
            tables.fft.forward(values.data(), spectrum.data());
        for (std::size_t i = 0; i < backward; ++i)
            tables.fft.backward(spectrum.data(), values.data());
    });
}

}  // namespace

double measure_spectral(const std::string& kind, const Settings& settings) {
    const auto tables = std::make_shared<const kinetic::SpectralTables>(settings);
    if (kind == "tables") return static_cast<double>(tables->bytes());
    if (kind == "transforms") return time_transforms(*tables);

    const auto layout = velocity::Layout::full(settings.velocity.axes);
    const velocity::SlabArray f(layout.slab_size(), 1);
    coupling::fill_initial(settings, layout, f);
    velocity::Maxwellian maxwellian(layout, settings.kinetic.maxwellian);
    if (!maxwellian.fit(primitive(coupling::initial_moments(settings)[0])))
        throw RunError("no Maxwellian");
    kinetic::SpectralIntegral integral(tables, layout);
    Buffer out(layout.slab_size());
    return least_seconds([&] { integral.evaluate(f[0], maxwellian, out.data()); });
}
#else
double measure_spectral(const std::string& /*kind*/, const Settings& /*settings*/) {
    throw InputError("built without FFTW");
}
#endif

}  // namespace parakin::benchmark
