#include "grid/bodies/cut_cells.hpp"

#include <algorithm>
#include <tuple>

#include "grid/bodies/gradient.hpp"

namespace parakin::grid {
namespace {

Point centre_of(const Rectangle& cell) { return {cell[0].middle(), cell[1].middle()}; }

}  // namespace

class CutCells::Builder {
public:
    Builder(CutCells& cells, Cutting& cutting) : cells_(cells), cutting_(cutting) {}

    void build(std::vector<MergedParts> all) {
        for (const MergedParts& merged : all) {
            if (!merged.host) fill(merged);
        }
        std::erase_if(all, [](const MergedParts& merged) { return !merged.host; });
        std::ranges::sort(all, {}, &MergedParts::host);
        for (const MergedParts& merged : all) add_volume(merged);
        for (int volume = 0; volume < std::ssize(all); ++volume) add_faces(volume, all[volume]);
    }

private:
    // The volume of a part, and the place of that volume's centroid as the part sees it.
    struct Home {
        int host;
        Point centroid;
    };

    void fill(const MergedParts& pocket) {
        for (const auto& [id, shift] : pocket.members) {
            cells_.roles_[id.cell] = filled;
            cells_.solids_[id.cell] = 1;
            for (const PartFace& each : cutting_.faces(id)) {
                if (each.face.body != 0) cells_.solids_[id.cell] = each.face.body;
            }
        }
    }

    void add_volume(const MergedParts& merged) {
        const PartId host = merged.host.value();
        CutVolume volume{.host = host.cell, .inner_point = cutting_.part(host).inner_point()};
        Point moment, origin;
        for (const auto& [id, shift] : merged.members) {
            const Part& part = cutting_.part(id);
            volume.size += part.area();
            moment = moment + part.area() * (part.centroid() + shift - volume.inner_point);
            if (id == host) origin = shift;
        }
        volume.centroid = volume.inner_point + 1 / volume.size * moment - origin;
        for (const auto& [id, shift] : merged.members) {
            const Part& part = cutting_.part(id);
            const bool is_shared = cutting_.parts(id.cell).size() > 1;
            homes_[id] = {host.cell, volume.centroid + (origin - shift)};
            cells_.tenants_[id.cell].push_back(
                {host.cell, part.area(), is_shared ? part.trapezoids : std::vector<Trapezoid>()});
            cells_.solids_[id.cell] = 0;
            if (cells_.roles_[id.cell] < 0) cells_.roles_[id.cell] = guest;
        }
        cells_.roles_[host.cell] = static_cast<int>(cells_.volumes_.size());
        cells_.volumes_.push_back(volume);
    }

    // A face within a volume is kept only on a periodic seam, whose flux is measured.
    void add_faces(int number, const MergedParts& merged) {
        CutVolume& volume = cells_.volumes_[number];
        std::vector<CutFace>& faces = cells_.faces_;
        volume.faces.begin = static_cast<int>(faces.size());
        for (const auto& [id, shift] : merged.members) {
            const Point centroid = homes_.at(id).centroid;
            for (const auto& [face, beyond, seam] : cutting_.faces(id)) {
                CutFace cut{face, number, id.cell};
                cut.offset = face.middle - centroid;
                cut.ghost_offset = centre_of(cutting_.rectangle(id.cell)) - centroid;
                if (face.is_end()) {
                    cut.share = merged.wall_share;
                } else {
                    const Home other = home_of(beyond);
                    if (other.host == volume.host && seam == Point{}) continue;
                    cut.beyond = other.host;
                    cut.offset_beyond = face.middle - seam - other.centroid;
                    if (cells_.is_whole(beyond.cell))
                        cells_.links_[{beyond.cell, face.axis, 1 - face.side}] =
                            static_cast<int>(faces.size());
                }
                faces.push_back(cut);
                for (int a = 0; a < 2; ++a)
                    volume.reach[a] = std::max(volume.reach[a], std::abs(cut.offset[a]));
            }
        }
        if (merged.wall_share < 1) add_stand_in(volume.faces.begin, merged.wall_share);
        volume.faces.end = static_cast<int>(faces.size());
        volume.gradient = fit_gradient(cells_.faces_of(volume), cells_behind_links(volume),
                                       cutting_.rectangle(volume.host));
    }

    [[nodiscard]] std::vector<Neighbour> cells_behind_links(const CutVolume& volume) const {
        std::vector<Neighbour> behind;
        for (const CutFace& link : cells_.faces_of(volume)) {
            if (!link.face.is_open() || !cells_.is_whole(link.beyond)) continue;
            const int a = link.face.axis,
                      cell = cutting_.next_cell(link.beyond, a, link.face.side).value();
            const double depth = cutting_.rectangle(link.beyond)[a].length() +
                                 0.5 * cutting_.rectangle(cell)[a].length();
            behind.push_back({cell, link.offset - depth * link.face.normal});
        }
        return behind;
    }

    [[nodiscard]] Home home_of(PartId id) const {
        const auto home = homes_.find(id);
        if (home != homes_.end()) return home->second;
        return {id.cell, centre_of(cutting_.rectangle(id.cell))};
    }

    // The stand-in is of the kind of the longest wall of a body, and lies at the centroid.
    void add_stand_in(int first_face, double share) {
        const std::span own = std::span(cells_.faces_).subspan(first_face);
        Point area;
        for (const CutFace& each : own) {
            if (each.face.is_end()) area = area + each.face.area * each.face.normal;
        }
        CutFace stand_in = std::ranges::max(own, {}, [](const CutFace& each) {
            return std::tuple(each.face.body != 0, each.face.is_end(), each.face.area);
        });
        if (area.length() == 0) return;
        stand_in.face.area = area.length();
        stand_in.face.normal = 1 / area.length() * area;
        stand_in.offset = {};
        stand_in.share = 1 - share;
        stand_in.stands_in = true;
        cells_.faces_.push_back(stand_in);
    }

    CutCells& cells_;
    Cutting& cutting_;
    std::map<PartId, Home> homes_;
};

CutCells::CutCells(const Geometry& geometry, std::span<const SpaceAxis> axes,
                   const DrainLimit& limit) {
    Cutting cutting(geometry, axes);
    solids_ = cutting.solids();
    for (const std::uint8_t body : solids_) roles_.push_back(body == 0 ? whole : filled);
    Builder(*this, cutting).build(merge_parts(cutting, limit));
}

std::vector<std::pair<int, double>> CutCells::hosts_of(int cell) const {
    std::vector<std::pair<int, double>> hosts;
    if (!tenants_.contains(cell)) return hosts;
    double gas = 0;
    for (const Tenant& tenant : tenants_.at(cell)) gas += tenant.size;
    for (const Tenant& tenant : tenants_.at(cell))
        hosts.emplace_back(tenant.host, tenant.size / gas);
    return hosts;
}

}  // namespace parakin::grid
