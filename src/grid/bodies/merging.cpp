#include "grid/bodies/merging.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace parakin::grid {
namespace {

using Members = std::vector<MergedParts::Member>;

// How well a part's cell can store a volume's gas. A cell with several parts had better show their
// mean, and only its largest part may claim it.
enum class Claim { none, largest_part, only_part };

// The drains of a volume over their limit, for two corners of the velocity box. The other two
// corners have the same.
struct Drains {
    using Corners = std::array<double, 2>;

    Corners open{};
    Corners walls{};
    Corners sum_of_walls{};  // if one wall stood in for all

    [[nodiscard]] double whole() const { return std::max(open[0] + walls[0], open[1] + walls[1]); }
    [[nodiscard]] double least() const {
        return std::max(open[0] + sum_of_walls[0], open[1] + sum_of_walls[1]);
    }
    [[nodiscard]] double wall_share() const {
        double share = 1;
        for (int n = 0; n < 2; ++n) {
            if (open[n] + walls[n] > 1)
                share =
                    std::min(share, (1 - open[n] - sum_of_walls[n]) / (walls[n] - sum_of_walls[n]));
        }
        return std::max(share, 0.0);
    }
};

class Merger {
public:
    Merger(Cutting& cutting, const DrainLimit& limit) : cutting_(cutting), limit_(limit) {}

    std::vector<MergedParts> take() && {
        std::vector<std::pair<double, PartId>> by_size;
        for (const int cell : cutting_.cut_cells()) {
            for (int n = 0; n < std::ssize(cutting_.parts(cell)); ++n) {
                by_size.emplace_back(fraction({cell, n}), PartId{cell, n});
                volume_of({cell, n});
            }
        }
        std::ranges::sort(by_size);
        for (const auto& [size, id] : by_size) {
            while (grow(volume_of(id))) {
            }
        }
        take_up_short_lines();

        std::vector<MergedParts> all;
        for (const Members& members : volumes_) {
            if (!members.empty())
                all.push_back({members, host_of(members), drains_of(members).wall_share()});
        }
        return all;
    }

private:
    // The number of a part's volume. A whole cell becomes a volume at the first call.
    int volume_of(PartId id) {
        const auto [place, is_new] = volume_of_.try_emplace(id, static_cast<int>(volumes_.size()));
        if (is_new) volumes_.push_back({{id, {}}});
        return place->second;
    }
    [[nodiscard]] Members members_with(PartId id) const {
        return volume_of_.contains(id) ? volumes_[volume_of_.at(id)] : Members{{id, {}}};
    }
    static bool has(const Members& members, PartId id) {
        return std::ranges::find(members, id, &MergedParts::Member::id) != members.end();
    }

    double fraction(PartId id) {
        const auto [x, y] = cutting_.rectangle(id.cell);
        return cutting_.part(id).area() / (x.length() * y.length());
    }

    Claim claim_of(PartId id) {
        const std::vector<Part>& parts = cutting_.parts(id.cell);
        if (parts.size() == 1) return Claim::only_part;
        const auto largest = std::ranges::max_element(parts, {}, &Part::area);
        return largest - parts.begin() == id.part ? Claim::largest_part : Claim::none;
    }
    PartId best_host(const Members& members) {
        return std::ranges::max(members, {},
                                [&](const MergedParts::Member& member) {
                                    return std::pair(claim_of(member.id), fraction(member.id));
                                })
            .id;
    }
    std::optional<PartId> host_of(const Members& members) {
        constexpr double least_pocket = 0.01;
        const PartId best = best_host(members);
        if (claim_of(best) == Claim::none ||
            (!widest_opening(members) && fraction(best) < least_pocket))
            return std::nullopt;
        return best;
    }

    Drains drains_of(const Members& members) {
        const auto [cx, cy] = limit_.speeds;
        Drains drains;
        const auto add = [&, corners = std::array{Point{cx, cy}, Point{cx, -cy}}](
                             Drains::Corners& sums, Point area) {
            for (int n = 0; n < 2; ++n) sums[n] += 0.5 * std::abs(dot(corners[n], area));
        };
        double size = 0, of_cell = 0;
        Point of_walls;
        for (const auto& [id, shift] : members) {
            const auto [x, y] = cutting_.rectangle(id.cell);
            size += cutting_.part(id).area();
            of_cell =
                std::max(of_cell, limit_.speeds.x / x.length() + limit_.speeds.y / y.length());
            for (const auto& [face, beyond, seam] : cutting_.faces(id)) {
                if (face.is_open() && has(members, beyond)) continue;
                add(face.is_open() ? drains.open : drains.walls, face.area * face.normal);
                if (face.is_end()) of_walls = of_walls + face.area * face.normal;
            }
        }
        add(drains.sum_of_walls, of_walls);
        for (Drains::Corners* sums : {&drains.open, &drains.walls, &drains.sum_of_walls}) {
            for (double& sum : *sums) sum /= size * of_cell * limit_.leeway;
        }
        return drains;
    }

    // The part beyond, with the shift that brings it to the members. Openings to one volume add up.
    std::optional<MergedParts::Member> widest_opening(const Members& members) {
        std::map<PartId, double> widths;  // by the first member of the volume beyond
        std::optional<MergedParts::Member> best;
        double widest = 0;
        for (const auto& [id, shift] : members) {
            for (const auto& [face, beyond, seam] : cutting_.faces(id)) {
                if (!face.is_open() || has(members, beyond)) continue;
                const double width = widths[members_with(beyond).front().id] +=
                    face.area * limit_.speeds[face.axis];
                if (width <= (1 + coincidence) * widest) continue;
                widest = width;
                best = {beyond, shift + seam};
            }
        }
        return best;
    }

    // Takes up one neighbour, if the volume needs that. Along a gap, merging must pay.
    bool grow(int volume) {
        constexpr std::size_t most_along_gap = 6;
        constexpr double least_gain = 0.85;
        Members merged = volumes_[volume];
        const Drains drains = drains_of(merged);
        const Claim claim = claim_of(best_host(merged));
        if (drains.whole() <= 1 && claim == Claim::only_part) return false;
        const std::optional next = widest_opening(merged);
        if (!next) return false;

        const Members others = members_with(next->id);
        const Point own_shift =
            std::ranges::find(others, next->id, &MergedParts::Member::id)->shift;
        for (const auto& [id, shift] : others)
            merged.push_back({id, shift - own_shift + next->shift});
        const double after = drains_of(merged).whole();
        const bool is_needed =
            claim == Claim::none || drains.least() > 1 || claim < claim_of(best_host(others));
        const bool pays = drains.whole() > 1 && merged.size() <= most_along_gap &&
                          after <= std::max(1.0, least_gain * drains.whole());
        if (!is_needed && !pays) return false;

        volumes_[volume_of(next->id)].clear();
        for (const auto& [id, shift] : others) volume_of_[id] = volume;
        volumes_[volume] = std::move(merged);
        return true;
    }

    [[nodiscard]] bool is_whole(std::optional<int> cell) const {
        return cell && cutting_.solids()[*cell] == 0 && !volume_of_.contains({*cell});
    }

    // The list of volumes grows as it is read.
    void take_up_short_lines() {
        for (std::size_t next = 0; next < volumes_.size();) {
            const Members members = volumes_[next++];
            for (const auto& [id, shift] : members) {
                for (const auto& [face, beyond, seam] : cutting_.faces(id)) {
                    if (face.is_open() && is_whole(beyond.cell) &&
                        !is_whole(cutting_.next_cell(beyond.cell, face.axis, face.side)))
                        volume_of(beyond);
                }
            }
        }
    }

    Cutting& cutting_;
    DrainLimit limit_;
    std::vector<Members> volumes_;  // empty once merged into another
    std::map<PartId, int> volume_of_;
};

}  // namespace

std::vector<MergedParts> merge_parts(Cutting& cutting, const DrainLimit& limit) {
    return Merger(cutting, limit).take();
}

}  // namespace parakin::grid
