#include "grid/end_faces.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "grid/grid.hpp"

namespace parakin::grid {
namespace {

// A face as a straight piece runs from its end point −1 to its end point 1.
Point end_point(const Face& face, double which) {
    return face.middle + 0.5 * which * face.area * face.tangent();
}

// For each piece, the one that goes on where it ends, or −1. The two sides of a thin plate have
// the same end points, and the one that goes straight on is taken.
std::vector<int> successors(const Grid& grid, std::span<const EndFace> pieces) {
    const auto cell_at = [&](Point place) {
        return Index{grid.axis(0).cell_at(place.x), grid.axis(1).cell_at(place.y)};
    };
    std::map<Index, std::vector<int>> starting_in;
    for (int n = 0; n < std::ssize(pieces); ++n)
        starting_in[cell_at(end_point(pieces[n].face, -1))].push_back(n);

    std::vector<int> next(pieces.size(), -1);
    for (int n = 0; n < std::ssize(pieces); ++n) {
        const Face& face = pieces[n].face;
        const auto [i, j] = cell_at(end_point(face, 1));
        const double width = std::min(grid.width(0, i), grid.width(1, j));
        double least = 0.25 * std::max({grid.width(0, i), grid.width(1, j)});
        for (int near = 0; near < 9; ++near) {
            for (const int other : starting_in[{i + near % 3 - 1, j + near / 3 - 1}]) {
                const Face& candidate = pieces[other].face;
                const double misfit = (end_point(candidate, -1) - end_point(face, 1)).length() +
                                      0.01 * width * (1 - dot(candidate.normal, face.normal));
                if (other == n || candidate.body != face.body || misfit >= least) continue;
                least = misfit;
                next[n] = other;
            }
        }
    }
    return next;
}

}  // namespace

std::vector<EndFace> end_faces(const Grid& whole) {
    std::vector<EndFace> all;
    int number = 0;
    for (const Line& line : whole.lines()) {
        for (const Face& face : line.faces) {
            if (face.is_end()) all.push_back({face, line.outermost(face.side), number});
            ++number;
        }
    }
    for (const CutFace& cut : whole.cut().faces()) {
        if (cut.face.is_end() && !cut.stands_in)
            all.push_back({cut.face, whole.cut().volumes()[cut.volume].host, number});
        ++number;
    }
    return all;
}

// The tip of a plate without thickness is no piece.
std::vector<EndFace> surface_pieces(const Grid& whole) {
    const double shortest = 1e-5 * std::min(whole.axis(0).narrowest(), whole.axis(1).narrowest());
    std::vector<EndFace> pieces = end_faces(whole);
    std::erase_if(pieces, [&](const EndFace& piece) {
        return piece.face.body == 0 || piece.face.area < shortest;
    });
    const std::vector<int> next = successors(whole, pieces);
    std::vector<bool> follows(pieces.size()), taken(pieces.size());
    for (const int n : next) {
        if (n >= 0) follows[n] = true;
    }
    std::vector<int> starts(pieces.size());
    std::iota(starts.begin(), starts.end(), 0);
    std::ranges::stable_sort(starts, {}, [&](int n) {
        const Face& face = pieces[n].face;
        return std::tuple(face.body, bool{follows[n]}, end_point(face, -1).x, face.middle.y);
    });

    std::vector<EndFace> in_order;
    for (const int start : starts) {
        for (int n = start; n >= 0 && !taken[n]; n = next[n]) {
            taken[n] = true;
            in_order.push_back(pieces[n]);
        }
    }
    return in_order;
}

}  // namespace parakin::grid
