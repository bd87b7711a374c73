#include "kinetic/steady/sweep.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kinetic/steady/sweep.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace parakin::kinetic::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <int Lanes>
HWY_INLINE void sweep_rows(const velocity::Layout& layout, const Sweep::Cell cell,
                           const Loss& loss) {
    const hn::CappedTag<float, Lanes> tag;
    const auto all = [&](double value) HWY_ATTR { return hn::Set(tag, static_cast<float>(value)); };
    const std::ptrdiff_t width = layout.width();
    const auto [frequency, growth] = loss.collisions;
    const auto [along_x, along_y] = cell.axes;
    for (int row = cell.rows.begin; row < cell.rows.end; ++row) {
        const auto across = all(along_y.weight * std::abs(layout.vy_of(row)));
        // growth · |v − u|² without its part along x. A sum has that of a typical molecule.
        constexpr double of_sums = 1.5;
        double transverse = layout.is_full() ? 0 : of_sums;
        for (int a = 1; a < 3 && growth > 0 && layout.is_full(); ++a)
            transverse +=
                growth *
                std::pow(layout.nodes(a).centre[layout.node_of(row, a)] - loss.velocity[a], 2);

        // The least loss serves the padding, where no molecule moves or collides.
        const auto constant = all(1e-30 + loss.constant + (growth > 0 ? 0 : frequency));
        for (std::ptrdiff_t j = 0; j < width; j += static_cast<std::ptrdiff_t>(hn::Lanes(tag))) {
            const auto vx = hn::LoadU(tag, cell.vx + j);
            const auto moves =
                cell.rightward ? hn::Gt(vx, hn::Zero(tag)) : hn::Le(vx, hn::Zero(tag));
            const auto along = hn::Mul(all(along_x.weight), hn::Abs(vx));
            auto diagonal = hn::Add(hn::Add(along, across), constant);
            if (growth > 0) {
                const auto cx = hn::Sub(vx, all(loss.velocity[0]));
                const auto square = hn::MulAdd(all(growth), hn::Mul(cx, cx), all(1 + transverse));
                diagonal = hn::MulAdd(all(frequency), hn::Sqrt(square), diagonal);
            }
            if (cell.from_walls != nullptr)
                diagonal = hn::Add(diagonal, hn::LoadU(tag, cell.from_walls + row * width + j));
            float* place = cell.slab + row * width + j;
            const std::ptrdiff_t k = (row - cell.rows.begin) * width + j;
            const auto r = hn::LoadU(tag, place), from_x = hn::LoadU(tag, along_x.face + k);
            const auto from_y =
                along_y.face != nullptr ? hn::LoadU(tag, along_y.face + k) : hn::Zero(tag);
            const auto change = hn::IfThenElseZero(
                moves, hn::Div(hn::MulAdd(along, from_x, hn::MulAdd(across, from_y, r)), diagonal));
            hn::StoreU(hn::IfThenElse(moves, change, r), tag, place);
            hn::StoreU(hn::MulAdd(all(along_x.overshoot), hn::Sub(change, from_x), change), tag,
                       along_x.face + k);
            if (along_y.face != nullptr)
                hn::StoreU(hn::MulAdd(all(along_y.overshoot), hn::Sub(change, from_y), change), tag,
                           along_y.face + k);
        }
    }
}

// The widest vector holds twice as many values in single precision, if the rows are as long.
void sweep_cell(const velocity::Layout& layout, const Sweep::Cell& cell, const Loss& loss) {
    constexpr int most_lanes = 2 * velocity::lanes;
    if (layout.width() % most_lanes == 0) return sweep_rows<most_lanes>(layout, cell, loss);
    sweep_rows<velocity::lanes>(layout, cell, loss);
}

}  // namespace parakin::kinetic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace parakin::kinetic {

HWY_EXPORT(sweep_cell);

namespace {

// The rows that move one way along y. In 1D they all count as moving down.
Range rows_towards(const grid::Grid& grid, const velocity::Layout& layout, int way) {
    const int rising = grid.dimensions() > 1 ? layout.first_rising_row() : layout.rows();
    return way == 0 ? Range{0, rising} : Range{rising, layout.rows()};
}

Range part_of(Range whole, int parts, int part) {
    const Range own = share(whole.size(), parts, part);
    return {whole.begin + own.begin, whole.begin + own.end};
}

}  // namespace

// With four batches for each rank that they must pass, a rank is idle for a fifth of the stages.
Sweep::Sweep(grid::Grid grid, const velocity::Layout& layout, int order)
    : grid_(std::move(grid)),
      layout_(layout),
      overshoot_(order > 1 ? 0.2 : 0),
      batches_(std::clamp(4 * (grid_.ranks(0) + grid_.ranks(1) - 2), 1,
                          std::max(1, layout.rows() / (2 * thread_count())))),
      vx_(layout.nodes(0).centre.span().begin(), layout.nodes(0).centre.span().end()),
      front_(make_front()),
      arriving_(grid_.group().size() > 1 ? make_front() : Front()) {
    for (int n = 0; n < 2 * grid_.dimensions(); ++n)
        leaving_.emplace_back(layout.slab_size(), grid_.block(1 - n / 2).size());
    for (const grid::CutVolume& volume : grid_.cut().volumes()) {
        if (const std::optional cell = grid_.local(volume.host))
            volumes_[*cell] = volume_of(volume);
    }
}

Sweep::Volume Sweep::volume_of(const grid::CutVolume& volume) const {
    Volume own{{}, std::vector<float>(layout_.slab_size())};
    for (const grid::CutFace& cut : grid_.cut().faces_of(volume)) {
        const double per_length = cut.acting_area() / volume.size;
        if (cut.face.is_open()) {
            own.openness[cut.face.axis][cut.face.side] += per_length;
            continue;
        }
        for (std::ptrdiff_t k = 0; k < layout_.slab_size(); ++k) {
            const grid::Point v{vx_[k % layout_.width()],
                                layout_.vy_of(static_cast<int>(k / layout_.width()))};
            own.from_walls[k] +=
                static_cast<float>(per_length * std::max(0.0, dot(v, cut.face.normal)));
        }
    }
    return own;
}

Sweep::Front Sweep::make_front() const {
    const int rows =
        std::max(rows_towards(grid_, layout_, 0).size(), rows_towards(grid_, layout_, 1).size());
    Front front;
    for (int n = 0; n < 2 * grid_.dimensions(); ++n)
        front.emplace_back(share(rows, batches_, 0).size() * layout_.width(),
                           grid_.dimensions() * grid_.block(1 - n / 2).size());
    return front;
}

Range Sweep::batch(int stage, Heading heading) const {
    for (int a = 0; a < 2; ++a)
        stage -= heading[a] == 1 ? grid_.ranks_below(a) : grid_.ranks(a) - 1 - grid_.ranks_below(a);
    if (stage < 0 || stage >= batches_) return {};
    return part_of(rows_towards(grid_, layout_, heading[1]), batches_, stage);
}

// A line is swept both ways in turn, while it is in the cache.
void Sweep::solve(std::span<const Loss> losses, Increments& r) {
    const int lines = grid_.block(1).size();
    for (std::vector<Increments>* sides : {&front_, &leaving_}) {
        for (Increments& faces : *sides) std::ranges::fill(faces.packed(), 0.0);
    }
    for (int stage = 0; stage < batches_ + grid_.ranks(0) + grid_.ranks(1) - 2; ++stage) {
        if (stage > 0) hand_on();
        run_team(thread_count(), [&](Thread thread) {
            for (int rises = 0; rises < grid_.dimensions(); ++rises) {
                for (int n = 0; n < 2 * lines; ++n) {
                    const Heading heading{n % 2, rises};
                    sweep_line(rises == 1 ? n / 2 : lines - 1 - n / 2, heading,
                               batch(stage, heading), thread, losses, r);
                }
            }
        });
        keep_leaving(stage);
    }
}

std::span<float> Sweep::face(int axis, Heading heading, int line) {
    return front_[2 * axis + heading[axis]]
                 [heading[1 - axis] * grid_.block(1 - axis).size() + line];
}

// The two headings along x share their rows, each with zeros at the other's nodes.
void Sweep::keep_leaving(int stage) {
    for (int n = 0; n < 2 * grid_.dimensions(); ++n) {
        const Heading heading{n % 2, n / 2};
        const Range rows = batch(stage, heading);
        const std::size_t first = rows.begin * layout_.width(),
                          count = rows.size() * layout_.width();
        for (int a = 0; a < grid_.dimensions(); ++a) {
            for (int line = 0; line < grid_.block(1 - a).size(); ++line)
                accumulate(1.0F, face(a, heading, line).first(count),
                           leaving_[2 * a + heading[a]][line].subspan(first, count));
        }
    }
}

void Sweep::sweep_line(int j, Heading heading, Range batch, Thread thread,
                       std::span<const Loss> losses, Increments& r) {
    const Range rows = part_of(batch, thread.count, thread.index);
    if (rows.size() == 0) return;
    const int length = grid_.block(0).size();
    const auto along = [&](int a, grid::Index index) -> Cell::Axis {
        if (a >= grid_.dimensions()) return {};
        float* values =
            &face(a, heading, index[1 - a])[(rows.begin - batch.begin) * layout_.width()];
        if (grid_.is_beside_outflow(a, grid_.block(a).begin + index[a], 1 - heading[a]) &&
            grid_.end(grid_.face(index, a, 1 - heading[a]).end).type == BoundaryType::outflow)
            return {values};
        return {values, (1 + overshoot_) / grid_.width(a, index[a]), overshoot_};
    };
    for (int n = 0; n < length; ++n) {
        const int i = heading[0] == 1 ? n : length - 1 - n, cell = grid_.number({i, j});
        const Cell swept{rows,
                         heading[0] == 1,
                         vx_.data(),
                         r[cell].data(),
                         {along(0, {i, j}), along(1, {i, j})}};
        if (grid_.is_whole(cell)) {
            HWY_DYNAMIC_DISPATCH(sweep_cell)(layout_, swept, losses[cell]);
        } else {
            sweep_cut(cell, heading, swept, losses[cell]);
        }
    }
}

// Nothing passes a body, or a cell that a wall divides.
void Sweep::sweep_cut(int cell, Heading heading, Cell swept, const Loss& loss) const {
    if (const auto volume = volumes_.find(cell); volume != volumes_.end()) {
        for (int a = 0; a < 2; ++a)
            swept.axes[a] = {swept.axes[a].face, volume->second.openness[a][1 - heading[a]]};
        swept.from_walls = volume->second.from_walls.data();
        return HWY_DYNAMIC_DISPATCH(sweep_cell)(layout_, swept, loss);
    }
    if (grid_.solid(cell) == 0 && grid_.cut().tenants().at(grid_.global(cell)).size() == 1) return;
    for (const Cell::Axis& axis : swept.axes)
        std::fill_n(axis.face, swept.rows.size() * layout_.width(), 0.0F);
}

// What leaves through one side of the block enters the next through the other side.
void Sweep::hand_on() {
    for (int a = 0; a < grid_.dimensions(); ++a) {
        grid::Messages messages{grid_.neighbours(a), {}, {}};
        if (grid_.ranks_below(a) == 0) messages.neighbours[0].reset();
        if (grid_.ranks_below(a) == grid_.ranks(a) - 1) messages.neighbours[1].reset();
        for (int side = 0; side < 2; ++side) {
            messages.sent[side] = front_[2 * a + side].packed();
            messages.received[side] = arriving_[2 * a + 1 - side].packed();
            if (!messages.neighbours[side]) std::ranges::fill(messages.received[side], 0.0);
        }
        grid_.group().start(grid::Channel::slabs, messages);
    }
    grid_.group().finish(grid::Channel::slabs);
    std::swap(front_, arriving_);
}

}  // namespace parakin::kinetic
#endif
