#include "advice/accuracy/measured/scales.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "setup/model.hpp"

namespace parakin::advice {
namespace {

using Kind = Quantity::Kind;

TimeSeries larger(TimeSeries first, const TimeSeries& second) {
    for (std::size_t n = 0; n < first.size(); ++n) first[n] = std::max(first[n], second[n]);
    return first;
}

// All sizes here are in the natural units of the mean gas, so that those of different kinds can be
// compared.
class Sizes {
public:
    Sizes(const setup::Case& run, const Readings& readings)
        : case_(run),
          readings_(readings),
          density_(readings.mean(density_field).max()),
          temperature_(readings.mean(temperature_field).max()),
          drive_(variation_of_ends(run, density_)) {
        for (int a = 0; a < 3; ++a) {
            if (!run.settings.model.force[a].is_zero()) drive_.velocity[a].add(0);
        }
        for (std::size_t q = 0; q < quantities_.size(); ++q)
            own_.emplace_back(readings.size(q) / unit(quantities_[q]));
        TimeSeries span(readings.times());
        for (std::size_t time = 0; time < readings.times(); ++time)
            span[time] = largest_span(variation_at(time));
        stress_ = largest_variation(Kind::stress);
        transport_ =
            larger(larger(stress_, largest_variation(Kind::heat_flux)), largest_flux(true));
        // An atmosphere at rest carries nothing, and is judged by what its layers could carry.
        if (setup::is_forced(run.settings.model))
            transport_ = larger(transport_, mobility() * own_[density_field]);
        through_sides_ = larger(transport_, largest_flux(false));
        speed_ = largest([](const Quantity& each) { return each.kind == Kind::velocity; });
        variation_ = larger(transport_, span);
    }

    // In the units of the quantity itself. `least` is a floor in natural units.
    [[nodiscard]] TimeSeries scale(std::size_t q, double least) const {
        const TimeSeries size = larger(own_[q], floor_of(quantities_[q]));
        return unit(quantities_[q]) * larger(size, TimeSeries(least, size.size()));
    }

    // A flow that dies down leaves only what its tolerance, or round-off, makes of its start.
    [[nodiscard]] double least_scale(const Variation& at_start) const {
        constexpr double round_off = 1e-9, died_down = 1e-4, left_by_tolerance = 1e-3;
        const Settings& settings = case_.settings;
        const double start = std::max(largest_span(at_start), largest_span(drive_));
        const bool settles = !settings.follows_time() || settings.time.steady;
        // The gas of an adiabatic wall is not known beforehand, and so is no part of the drive.
        const auto stirs = [](const BoundarySettings& end) {
            return end.adiabatic && (end.moves(0) || end.moves(1) || end.moves(2));
        };
        const bool is_driven = largest_span(drive_) > round_off ||
                               setup::is_forced(settings.model) ||
                               std::ranges::any_of(settings.space.ends(), stirs);
        if (settles && !is_driven) return std::max(left_by_tolerance, start);
        return std::max(round_off, died_down * start);
    }

private:
    [[nodiscard]] TimeSeries floor_of(const Quantity& quantity) const {
        constexpr double of_variation = 0.4, of_leader = 0.5;
        constexpr double faint_transport = 0.03;  // well above what the nodes give a uniform gas
        if (quantity.is_load()) {
            return of_leader * largest([&](const Quantity& each) {
                       return each.is_load() && each.number == quantity.number;
                   });
        }
        if (quantity.is_flux()) {
            const bool is_closed = is_closed_side(case_.settings.space, quantity.number);
            const TimeSeries flux =
                of_leader * (is_closed ? through_sides_ : larger(through_sides_, speed_));
            return quantity.is_normal_stress() ? larger(flux, variation_) : flux;
        }
        if (quantity.kind == Kind::stress || quantity.kind == Kind::heat_flux)
            return larger(variation_, TimeSeries(faint_transport, variation_.size()));
        // A wall that drives a plane flow moves less of the gas than one that drives a channel.
        if (quantity.kind == Kind::velocity)
            return std::pow(of_variation, case_.settings.space.dimensions()) * variation_;
        if (quantity.kind != Kind::pressure) return of_variation * variation_;
        // A pressure that varies by far more than the stress is an answer of its own, however
        // faint, as that of a Knudsen pump is.
        const bool is_answer = own_[pressure_field].sum() > 2 * stress_.sum();
        return is_answer ? larger(0.2 * transport_, 1e-4 * variation_) : variation_;
    }

    // The mean free path over the size of the domain, or 1 in a thin gas.
    [[nodiscard]] double mobility() const {
        const ModelSettings& model = case_.settings.model;
        if (model.collisions == CollisionKind::none) return 1;
        const double rate = setup::gas_of(model).rate(density_, temperature_);
        const double free_path = model.knudsen * std::sqrt(temperature_) / rate;
        return free_path / (free_path + case_.grid().length());
    }

    [[nodiscard]] double unit(const Quantity& quantity) const {
        const double speed = std::sqrt(temperature_), pressure = density_ * temperature_;
        const double energy_flux = 2 * pressure * speed;  // each molecule carries 2θ to a wall
        const double length = quantity.is_load() ? half_width_of(quantity.number) : 1;
        switch (quantity.kind) {
            case Kind::density:
                return density_;
            case Kind::velocity:
                return speed;
            case Kind::temperature:
                return temperature_;
            case Kind::mass_flux:
                return density_ * speed;
            case Kind::heat_flux:
            case Kind::energy_flux:
            case Kind::heat:
                return energy_flux * length;
            case Kind::torque:
                return pressure * length * longest_arm_of(quantity.number);
            default:
                return pressure * length;
        }
    }

    // The radius of a circle with the perimeter of the body.
    [[nodiscard]] double half_width_of(int body) const {
        double perimeter = 0;
        for (const grid::EndFace& piece : case_.grid().surface())
            perimeter += piece.face.body == body + 1 ? piece.face.area : 0;
        return perimeter > 0 ? perimeter / (2 * std::numbers::pi) : 1;
    }

    // The torque is about the origin.
    [[nodiscard]] double longest_arm_of(int body) const {
        double arm = half_width_of(body);
        for (const grid::EndFace& piece : case_.grid().surface()) {
            if (piece.face.body == body + 1) arm = std::max(arm, piece.face.middle.length());
        }
        return arm;
    }

    template <class Test>
    [[nodiscard]] TimeSeries largest(Test counts) const {
        TimeSeries most(readings_.times());
        for (std::size_t q = 0; q < own_.size(); ++q) {
            if (counts(quantities_[q])) most = larger(most, own_[q]);
        }
        return most;
    }

    // On the nodes even a uniform gas has a slight stress and heat flux, which is no part of the
    // flow.
    [[nodiscard]] TimeSeries largest_variation(Kind kind) const {
        TimeSeries most(readings_.times());
        for (std::size_t q = 0; q < quantities_.size(); ++q) {
            if (quantities_[q].kind == kind)
                most = larger(most, readings_.variation(q) / unit(quantities_[q]));
        }
        return most;
    }

    [[nodiscard]] TimeSeries largest_flux(bool of_closed_sides) const {
        return largest([&](const Quantity& each) {
            return each.is_flux() && !each.is_normal_stress() &&
                   is_closed_side(case_.settings.space, each.number) == of_closed_sides;
        });
    }

    // Over the drive and the cells, but for those with next to no gas.
    [[nodiscard]] Variation variation_at(std::size_t time) const {
        Variation variation = drive_;
        for (std::size_t i = 0; i < readings_.at(time, density_field).size(); ++i) {
            const Primitive gas = readings_.gas_at(time, i);
            if (gas.density > 1e-3 * density_) variation.add(gas);
        }
        return variation;
    }

    [[nodiscard]] double largest_span(const Variation& variation) const {
        const auto& [ux, uy, uz] = variation.velocity;
        return std::max({variation.density.span() / density_,
                         std::max({ux.span(), uy.span(), uz.span()}) / std::sqrt(temperature_),
                         variation.temperature.span() / temperature_});
    }

    const setup::Case& case_;
    const Readings& readings_;
    const std::vector<Quantity>& quantities_ = readings_.quantities();
    double density_;
    double temperature_;
    Variation drive_;  // the gases of the ends, and the rest from which a force starts
    std::vector<TimeSeries> own_;
    // Each of the following is the largest of several.
    TimeSeries stress_;
    TimeSeries transport_;      // the stress, the heat flux, and the fluxes through walls
    TimeSeries through_sides_;  // the transport, and the fluxes through open sides
    TimeSeries speed_;
    TimeSeries variation_;  // the spans of ρ, u and θ, and the transport
};

}  // namespace

std::vector<TimeSeries> scales_of(const setup::Case& run, const Readings& readings,
                                  const Variation& at_start) {
    const Sizes sizes(run, readings);
    const double least = sizes.least_scale(at_start);
    std::vector<TimeSeries> scales;
    for (std::size_t q = 0; q < readings.quantities().size(); ++q)
        scales.push_back(sizes.scale(q, least));
    return scales;
}

}  // namespace parakin::advice
