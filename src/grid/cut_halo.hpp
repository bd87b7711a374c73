// A block's share of the cut cells, and the values of other blocks' cells that its share reads.
//
// A volume belongs to the block of its host, but may reach into other blocks, at their corners too.
// Every rank knows all volumes, so each finds by itself what it must send and receive.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <vector>

#include "core/buffer.hpp"
#include "grid/grid.hpp"

namespace parakin::grid {

class CutHalo {
public:
    /// Gives the `size` values of a cell of the block.
    using Values = std::function<const double*(int cell)>;

    CutHalo(const Grid& grid, std::size_t size);

    /// The numbers of the block's volumes.
    [[nodiscard]] const std::vector<int>& own() const { return own_; }
    /// The links of those volumes, and the links of whole cells that are in the block or one cell
    /// beyond it. For each, the halo has the whole cell and the one behind it.
    [[nodiscard]] const std::vector<int>& links() const { return links_; }
    /// The block's volumes, their neighbours, and the volumes of the links. For each, the halo has
    /// the host and the cells of the gradient.
    [[nodiscard]] const std::vector<int>& sloped() const { return sloped_; }
    /// The cell behind the whole cell of a link.
    [[nodiscard]] int behind(const CutFace& link) const;

    /// Collective, and for the main thread.
    void exchange(const Values& values);
    /// Where the values of a cell with a global number are: from 0 up, the cell of the block; and
    /// below 0, a place that `received` takes.
    [[nodiscard]] int place_of(int global) const;
    [[nodiscard]] const double* received(int place) const {
        return received_.data() + static_cast<std::size_t>(-1 - place) * size_;
    }

    /// A cell of the block, and the volumes in it.
    struct Mixture {
        int cell;
        std::vector<std::pair<int, double>> hosts;  ///< the place of each, and its share
    };
    [[nodiscard]] const std::vector<Mixture>& guests() const { return guests_; }
    /// The few hosts that a wall divides, since no other cell could store their gas.
    [[nodiscard]] const std::vector<Mixture>& divided_hosts() const { return divided_hosts_; }

private:
    void read(int rank, int global);
    void read_slopes(int rank, int volume);
    void read_link(int rank, int link);
    void survey();

    Grid grid_;
    std::size_t size_;
    std::vector<int> own_;
    std::vector<int> links_;
    std::vector<int> sloped_;
    std::vector<Mixture> guests_;
    std::vector<Mixture> divided_hosts_;
    /// The global numbers of the cells, by the other rank.
    std::map<int, std::set<int>> to_send_;
    std::map<int, std::set<int>> to_receive_;
    std::map<int, int> places_;  ///< of the received cells
    Buffer sent_;
    Buffer received_;
};

/// A CutHalo of the conserved moments.
class CutMoments : public CutHalo {
public:
    explicit CutMoments(const Grid& grid) : CutHalo(grid, sizeof(Moments) / sizeof(double)) {}

    /// Collective. The block's cells must stay as they are while `at` is used.
    void take(std::span<const Moments> cells) {
        cells_ = cells;
        exchange([&](int cell) { return &cells[cell].mass; });
    }
    [[nodiscard]] const Moments& at(int place) const {
        return place >= 0 ? cells_[place] : *reinterpret_cast<const Moments*>(received(place));
    }
    [[nodiscard]] Moments mean_of(const Mixture& mixture) const {
        Moments mean;
        for (const auto& [place, share] : mixture.hosts) mean = mean + share * at(place);
        return mean;
    }

private:
    std::span<const Moments> cells_;
};

}  // namespace parakin::grid
