#include "output/distributions.hpp"

#include <algorithm>
#include <optional>

#include "core/stretch.hpp"
#include "output/arrays.hpp"
#include "velocity/transverse_fit.hpp"

namespace parakin::output {

using coupling::ArrayMap;

namespace {

// The sums of the quartic layout are saved as a whole f that has them. Any run can start from that,
// and one in the quartic layout gets the same sums back.
class SavedLayout {
public:
    explicit SavedLayout(const velocity::Layout& own) : own_(own) {
        if (own.is_quartic()) full_.emplace(velocity::Layout::full(own.axes(), own.symmetry()));
    }

    [[nodiscard]] const velocity::Layout& layout() const { return full_ ? *full_ : own_; }

    // The view lasts until the next call.
    velocity::ConstDistribution convert(velocity::ConstDistribution f) {
        if (!full_) return f;
        whole_.emplace(full_->slab_size(), f.cells());
        velocity::TransverseFit fit(*full_, own_);
        velocity::Projector projector(own_);
        Buffer sums(own_.slab_size());
        for (int cell = 0; cell < f.cells(); ++cell) {
            std::copy_n(f[cell], sums.size(), sums.data());
            fit.spread(primitive(projector.project(f[cell])), sums.data(), (*whole_)[cell]);
        }
        return *whole_;
    }

private:
    const velocity::Layout& own_;
    std::optional<velocity::Layout> full_;
    std::optional<velocity::SlabArray> whole_;
};

}  // namespace

void write_velocities(Writer& file, const std::string& group, std::span<const Axis> axes) {
    for (std::size_t a = 0; a < axes.size(); ++a) {
        std::vector<double> weights(axes[a].cells);
        for (int j = 0; j < axes[a].cells; ++j)
            weights[j] = axes[a].width() * relative_width(axes[a], j);
        const std::string nodes = group + "/v" + "xyz"[a], widths = group + "/dv" + "xyz"[a];
        file.list(nodes, centres(axes[a]));
        file.list(widths, weights);
        file.label(widths, {nodes});
    }
}

Shape cell_shape(const velocity::Layout& layout) {
    Shape shape;
    for (int a = 0; a < layout.kept_axes(); ++a) shape.push_back(layout.nodes(a).axis.cells);
    if (!layout.is_full()) shape.push_back(layout.weights().size());
    return shape;
}

void write_distributions(Writer& file, const std::string& path, std::size_t first,
                         const std::vector<int>& slices, setup::Simulation& simulation,
                         const parallel::Ranks& ranks) {
    coupling::TwoScales& problem = simulation.problem();
    const parallel::Communicator& time = ranks.time();
    std::vector<std::size_t> mine;
    for (std::size_t i = 0; i < slices.size(); ++i) {
        if (problem.holder_of_distribution(slices[i]).value_or(slices[i] % time.size()) ==
            time.rank())
            mine.push_back(i);
    }

    // A group builds each of its distributions together, and then all groups write one.
    SavedLayout saved(simulation.layout());
    const auto map =
        ArrayMap::of_slabs("f", ArrayMap::Over::cells, saved.layout(), 0, ArrayMap::Values::of_f);
    const auto rounds =
        static_cast<std::size_t>(ranks.all().maximum(static_cast<double>(mine.size())));
    for (std::size_t round = 0; round < rounds; ++round) {
        std::vector<Row> rows;
        ranks.all().together([&] {
            if (round >= mine.size()) return;
            const int slice = slices[mine[round]];
            const auto f =
                saved.convert(problem.distribution(slice, simulation.trajectory().states[slice]));
            rows.push_back({first + mine[round], f[0] - map.offset});
        });
        write_rows(file, path, map, cell_shape(saved.layout()), simulation.grid(), rows);
    }
}

void write_state(Writer& file, int slice, double time, setup::Simulation& simulation,
                 const parallel::Ranks& ranks) {
    const SavedLayout saved(simulation.layout());
    const velocity::Layout& layout = saved.layout();
    const std::array<Axis, 3> axes = layout.axes();
    std::vector<std::string> scales{"/state/time", "/x", "/state/vx", "/state/vy", "/state/vz"};
    scales.resize(2 + layout.kept_axes());
    file.list(scales[0], std::array{time});
    write_velocities(file, "/state", std::span(axes).first(layout.kept_axes()));
    std::vector<double> sums = counting(layout.weights().size(), 0);
    if (layout.is_planar())
        std::ranges::transform(layout.weights(), sums.begin(), &velocity::Weight::z);
    if (!layout.is_full()) file.list(scales.emplace_back("/state/sum"), sums);
    file.create("/state/f",
                array_shape({1}, ArrayMap::Over::cells, simulation.grid(), cell_shape(layout)));
    file.label("/state/f", cell_scales(scales, simulation.grid()));
    write_distributions(file, "/state/f", 0, {slice}, simulation, ranks);
}

}  // namespace parakin::output
