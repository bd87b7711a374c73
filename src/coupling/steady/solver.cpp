#include "coupling/steady/solver.hpp"

#include <algorithm>
#include <cmath>

#include "coupling/steady/master.hpp"

namespace parakin::coupling {

using velocity::Grad;

SteadySolver::SteadySolver(const Parts& parts, Timers& timers)
    : domain_(parts.domain),
      gas_(parts.gas),
      order_(parts.order),
      pins_shocks_(parts.pins_shocks),
      timers_(timers),
      transport_(domain_, parts.order, parts.force_flux, parts.drifts),
      sweep_(domain_.grid, domain_.layout, parts.order),
      workspaces_([&] {
          const std::ptrdiff_t size = domain_.layout.slab_size();
          return std::make_unique<Workspace>(
              Workspace{parts.collision(), gas_, velocity::GradForm(domain_.layout), Buffer(size)});
      }),
      update_(domain_.layout.slab_size(), domain_.grid.cells()),
      best_(domain_.layout.slab_size(), domain_.grid.cells()),
      losses_(domain_.grid.cells()),
      reports_(domain_.grid.cells()),
      corrections_(domain_.grid.cells()) {
    for (int n = 0; n < history_depth; ++n)
        history_.emplace_back(domain_.layout.slab_size(), domain_.grid.cells());
}

SteadySolver::~SteadySolver() = default;

void SteadySolver::begin(const std::function<void(velocity::Distribution)>& fill) {
    fill(best_);
    const grid::Grid& grid = domain_.grid;
    GradField own(grid.cells()), initial;
    workspaces_.for_each(grid.cells(), [&](int cell, Workspace& workspace) {
        if (grid.is_solved(cell)) own[cell] = workspace.form.project(best_[cell]);
    });
    grid.gather(own, initial);
    std::vector<Vector3> forces;
    grid.gather(domain_.force.initial().cells, forces);

    double densest = 0;
    for (const Grad& cell : initial) densest = std::max(densest, cell[Grad::mass]);
    unit_ = is_vacuum(densest) ? 1 : std::exp2(std::ilogb(densest));

    grid.group().together([&] {
        if (grid.group().rank() != 0) return;
        const MomentModel model{domain_.layout, domain_.make_wall, domain_.start, gas_.prandtl,
                                order_,         pins_shocks_};
        master_ = std::make_unique<Master>(model, grid.whole(), std::move(forces), initial);
    });
}

double SteadySolver::iterate(velocity::Distribution f) {
    {
        const auto timer = timers_.measure(Phase::kinetic);
        find_residual(f);
        sweep(f);
        report(f);
    }
    consult_master();
    const auto timer = timers_.measure(Phase::lift);
    if (verdict_.course == Verdict::Course::go_back) return take_best(f);
    if (verdict_.course == Verdict::Course::keep_and_go_on) best_error_ = verdict_.error;
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& workspace) {
        if (domain_.grid.is_solved(cell)) correct(cell, f[cell], workspace);
    });
    std::ranges::rotate(history_, history_.end() - 1);
    return verdict_.error;
}

double SteadySolver::take_best(velocity::Distribution f) {
    copy(best_, f);
    return best_error_;
}

void SteadySolver::copy(velocity::ConstDistribution from, velocity::Distribution to) {
    workspaces_.for_each(from.cells(), [&](int cell, Workspace& /*workspace*/) {
        std::copy_n(from[cell], domain_.layout.slab_size(), to[cell]);
    });
}

// Each report starts with what the collisions do to the stress and the heat flux. Their effect on
// the conserved moments is left at exactly 0, since ν would multiply its round-off.
void SteadySolver::find_residual(velocity::ConstDistribution f) {
    const std::ptrdiff_t size = domain_.layout.slab_size();
    transport_.find(f, [&](int cell, double* rate, int thread) {
        Workspace& workspace = *workspaces_.all()[thread];
        double* target = workspace.slab.data();
        const Grad moments = workspace.form.project(f[cell]);
        const Primitive state = primitive(moments.conserved());
        const kinetic::Frequency frequency = workspace.collision->find_target(f[cell], target);
        CellReport& report = reports_[cell] = {moments, {}, {}};
        if (const double nu = frequency.value; nu != 0) {
            report.frequency = workspace.gas.rate(state.density, state.temperature) / gas_.knudsen;
            report.residual =
                Grad::from({}, (nu * (workspace.form.project(target) - moments)).non_equilibrium());
            velocity::combine(size, {1, rate}, {nu, target}, {-nu, f[cell]}, rate);
        }
        kinetic::narrow({1 / unit_, rate}, update_[cell]);
        losses_[cell] = {frequency, state.velocity,
                         1.5 * transport_.force_frequency(cell) + verdict_.damping};
    });
}

void SteadySolver::sweep(velocity::Distribution f) {
    sweep_.solve(losses_, update_);
    workspaces_.for_each(f.cells(), [&](int cell, Workspace& /*workspace*/) {
        kinetic::accumulate(unit_, update_[cell], f[cell]);
    });
}

// The collisions are not taken again. Their part changes with the sweep as in the moment equations.
void SteadySolver::report(velocity::ConstDistribution f) {
    transport_.find(f, [&](int cell, double* rate, int thread) {
        velocity::GradForm& form = workspaces_.all()[thread]->form;
        CellReport& report = reports_[cell];
        report.swept = form.project(f[cell]);
        const Primitive state = primitive(report.swept.conserved());
        report.residual =
            report.residual + form.project(rate, is_physical(state) ? state : Primitive{});
        for (int k = 0; k < Grad::count; ++k)
            report.residual[k] -= report.frequency * relative_decay(k, gas_.prandtl) *
                                  (report.swept[k] - report.before[k]);
    });
}

void SteadySolver::consult_master() {
    const grid::Grid& grid = domain_.grid;
    std::vector<CellReport> reports;
    std::vector<CellCorrection> corrections(grid.all_cells());
    {
        const auto timer = timers_.measure(Phase::communication);
        grid.gather(reports_, reports);
    }
    {
        const auto timer = timers_.measure(master_ ? Phase::fluid : Phase::communication);
        grid.group().together([&] {
            if (master_) verdict_ = master_->decide(reports, corrections);
        });
    }
    const auto timer = timers_.measure(Phase::communication);
    grid.group().broadcast(grid::as_doubles(std::span(&verdict_, 1)), 0);
    grid.group().broadcast(grid::as_doubles(std::span(corrections)), 0);
    grid.take_block(corrections, std::span(corrections_));
    verdict_.error = grid.maximum(verdict_.error);  // an interruption travels with a maximum
}

void SteadySolver::correct(int cell, double* f, Workspace& workspace) {
    const std::ptrdiff_t size = domain_.layout.slab_size();
    const auto& [change, growth, swept_growth] = corrections_[cell];
    if (verdict_.course == Verdict::Course::keep_and_go_on)
        kinetic::put_aside(size, {1 + swept_growth, f}, best_[cell]);
    double* correction = workspace.slab.data();
    if (!workspace.form.expand(reports_[cell].swept.conserved(), change, growth, f, correction))
        velocity::combine(size, {growth, f}, {0, f}, correction);

    std::array<float*, history_depth> history{};
    for (int age = 0; age < history_depth; ++age) history[age] = history_[age][cell].data();
    const std::span weights(verdict_.weights.begin(), std::ranges::find(verdict_.weights, 0));
    kinetic::finish({unit_, update_[cell], correction, history, weights}, f);
}

}  // namespace parakin::coupling
