#include "output/moment_rows.hpp"

namespace parakin::output {

Range part_of(Range rows, const parallel::Communicator& time) {
    const Range part = share(rows.size(), time.size(), time.rank());
    return {rows.begin + part.begin, rows.begin + part.end};
}

MomentRows::MomentRows(const Timetable& times, Range slices, setup::Simulation& simulation,
                       const parallel::Communicator& time)
    : times_(times), simulation_(simulation) {
    for (const auto& mapped : simulation.problem().mapped_stores()) {
        if (times.samples() > 1 && mapped.store.name() == coupling::sampled_name)
            samples_ = &mapped;
    }
    const Range equal = part_of(slices, time);
    for (auto [row, end] = times.in(slices); row < end; ++row) {
        const int slice = times.slice_of(row);
        if (samples_ != nullptr
                ? samples_->writer(slice - simulation.trajectory().first) == time.rank()
                : equal.contains(slice))
            mine_.push_back(row);
    }
}

// A slice that never ran has only the state at its end.
std::vector<Moments> MomentRows::moments(int row) const {
    const int slice = times_.slice_of(row) - simulation_.trajectory().first;
    const Buffer* item = row % times_.samples() == 0 ? nullptr : samples_->store.find(slice);
    if (item == nullptr) return simulation_.moments(slice);
    std::vector<Moments> cells(simulation_.grid().cells());
    for (std::size_t i = 0; i < cells.size(); ++i)
        cells[i] = as_moments(item->span())[i * times_.samples() + times_.slot(row)];
    return cells;
}

}  // namespace parakin::output
