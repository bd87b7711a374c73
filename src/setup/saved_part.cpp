#include "setup/saved_part.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "gas/extremes.hpp"
#include "parakin/core/error.hpp"
#include "setup/space.hpp"

namespace parakin::setup {
namespace {

velocity::Layout layout_with(int sums, const std::array<Axis, 3>& axes, bool planar) {
    if (sums == 0) return velocity::Layout::full(axes);
    return planar ? velocity::Layout::planar(axes, sums == 2)
                  : velocity::Layout::reduced(axes, sums);
}

// A gas at rest in the middle of the velocity box, which reaches five thermal speeds.
Primitive gas_that_fits(const std::array<Axis, 3>& axes, double density) {
    const Vector3 middle{axes[0].middle(), axes[1].middle(), axes[2].middle()};
    const auto [coldest, hottest] = velocity::temperature_range(axes, middle);
    return {density, middle, std::lerp(coldest, hottest, 1.0 / 25)};
}

}  // namespace

void add_values(const velocity::Layout& layout, const double* value, double* slab) {
    const velocity::Nodes& nodes = layout.nodes(0);
    const bool weighs = !std::ranges::all_of(layout.axes(), &Axis::is_uniform);
    const std::ptrdiff_t width = layout.width();
    for (int j = 0; j < nodes.axis.cells; ++j) {
        double* column = slab + nodes.position(j);
        for (int row = 0; row < layout.rows(); ++row)
            column[row * width] += (weighs ? layout.weight(row, j) : 1) * *value++;
    }
}

SavedPart::SavedPart(const Case& run, std::size_t index, const velocity::Layout& full)
    : settings_(run.settings),
      index_(index),
      saved_(run.saved_starts.at(index)),
      saved_layout_(layout_with(saved_.sums, saved_.axes, settings_.space.y.has_value())),
      layout_(layout_with(saved_.sums, full.axes(), settings_.space.y.has_value())),
      saved_projector_(saved_layout_),
      projector_(layout_),
      maxwellian_(layout_, MaxwellianKind::conservative),
      term_(layout_),
      moment_fit_(layout_),
      regridder_(*saved_.cells, run.grid(), layout_,
                 [this](int cell, double* slab) {
                     saved_.has_f ? read_f(cell, slab) : build_from_moments(cell, slab);
                 }),
      values_(saved_.values_per_cell),
      saved_slab_(saved_layout_.slab_size()),
      slab_(layout_.slab_size()) {
    if (saved_.axes != full.axes()) resampler_.emplace(saved_layout_, layout_);
    if (is_whole()) return;
    transverse_fit_.emplace(full, layout_);
    converted_ = Buffer(std::max(full.slab_size(), velocity::all_sums * full.width()));
}

bool SavedPart::has_sums_of(const velocity::Layout& layout) const {
    if (is_whole() || layout.is_full() || layout.is_quartic()) return false;
    return layout.is_planar() ? layout.rows() == layout_.rows() : layout.rows() <= layout_.sums();
}

const double* SavedPart::sums(const velocity::Layout& layout, int cell) {
    regridder_.fill(cell, slab_.data());
    if (layout.is_planar()) return slab_.data();
    return layout_.reduce(slab_.data(), layout.rows(), converted_.data());
}

const double* SavedPart::whole(int cell) {
    regridder_.fill(cell, slab_.data());
    if (is_whole()) return slab_.data();
    const Primitive gas = primitive(projector_.project(slab_.data()));
    transverse_fit_->spread(gas, slab_.data(), converted_.data());
    return converted_.data();
}

void SavedPart::read_f(int cell, double* slab) {
    constexpr double most_outside = 0.01;
    saved_.read(cell, values_);
    if (!resampler_) return add_values(layout_, values_.data(), slab);
    std::ranges::fill(saved_slab_.span(), 0.0);
    add_values(saved_layout_, values_.data(), saved_slab_.data());
    const Moments moments = saved_projector_.project(saved_slab_.data());
    if (is_vacuum(moments.mass)) return;
    const double outside = resampler_->part_outside(saved_slab_.data());
    if (outside > most_outside && !is_thin(moments.mass, saved_.cells->largest_density)) {
        refuse(cell, primitive(moments),
               fmt::format("{:.3g}% of its molecules lie beyond velocity.range; widen the range",
                           100 * outside));
    }
    if (!resampler_->resample(moments, saved_slab_.data(), slab))
        build_grad(cell, primitive(moments), {}, slab);
}

void SavedPart::build_from_moments(int cell, double* slab) {
    saved_.read(cell, values_);
    const auto& v = values_;
    const double xx = v[5], xy = v[6], xz = v[7], yy = v[8];
    build_grad(cell, {v[0], {v[1], v[2], v[3]}, v[4]},
               {{{{xx, xy, xz}, {xy, yy, 0}, {xz, 0, -xx - yy}}}, {v[9], v[10], v[11]}}, slab);
}

// Grad's f without its negative tails, or else the Maxwellian. A thin gas that has no Maxwellian on
// the nodes keeps only its mass.
void SavedPart::build_grad(int cell, const Primitive& gas, const velocity::NonEquilibrium& part,
                           double* slab) {
    if (is_vacuum(gas.density)) return;
    const auto build = [&](const velocity::NonEquilibrium& beyond) {
        term_.clear();
        term_.add(maxwellian_, 1, beyond);
        term_.blend(0, nullptr, slab);
    };
    if (maxwellian_.fit(gas)) {
        build(part);
        if (!moment_fit_.fit(conserved(gas), 0, slab)) build({});
    } else if (!is_thin(gas.density, saved_.cells->largest_density)) {
        const double coldest = velocity::temperature_range(layout_.axes(), gas.velocity).coldest;
        refuse(cell, gas,
               !is_physical(gas)            ? "no gas has those"
               : gas.temperature <= coldest ? "the nodes lie too far apart; raise velocity.cells"
                                            : "it does not fit in velocity.range; widen the range");
    } else if (maxwellian_.fit(gas_that_fits(layout_.axes(), gas.density))) {
        build({});
    } else {
        std::fill_n(slab, layout_.slab_size(), 0.0);
    }
}

void SavedPart::refuse(int cell, const Primitive& gas, const std::string& cause) const {
    const SavedCells& cells = *saved_.cells;
    const Variables place{.x = cells.centre(0, cell % cells.cells(0)),
                          .y = cells.centre(1, cell / cells.cells(0))};
    throw InputError(fmt::format(
        "{}: the velocity grid cannot hold the gas of {}. At {} the gas has u = ({:.3g}) and θ = "
        "{:.3g}, and {}",
        settings_.source.locate(fmt::format("initial.{}.file", index_)),
        settings_.initial[index_].file, describe_place(settings_.space, place),
        fmt::join(gas.velocity, ", "), gas.temperature, cause));
}

}  // namespace parakin::setup
