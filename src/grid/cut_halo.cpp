#include "grid/cut_halo.hpp"

#include <algorithm>

namespace parakin::grid {

CutHalo::CutHalo(const Grid& grid, std::size_t size) : grid_(grid), size_(size) {
    survey();
    for (std::vector<int>* numbers : {&links_, &sloped_}) {
        std::ranges::sort(*numbers);
        numbers->erase(std::unique(numbers->begin(), numbers->end()), numbers->end());
    }
    std::size_t sent = 0;
    for (const auto& [rank, cells] : to_send_) sent += cells.size();
    for (const auto& [rank, cells] : to_receive_) {
        for (const int cell : cells) places_.emplace(cell, -1 - static_cast<int>(places_.size()));
    }
    sent_ = Buffer(sent * size);
    received_ = Buffer(places_.size() * size);

    for (const auto& [cell, tenants] : grid.cut().tenants()) {
        const std::optional<int> own = grid.local(cell);
        const bool is_guest = grid.cut().is_guest(cell);
        if (!own || (!is_guest && tenants.size() == 1)) continue;
        Mixture& mixture = (is_guest ? guests_ : divided_hosts_)
                               .emplace_back(Mixture{*own, grid.cut().hosts_of(cell)});
        for (auto& [host, share] : mixture.hosts) host = place_of(host);
    }
}

void CutHalo::survey() {
    const CutCells& cut = grid_.cut();
    for (int number = 0; number < std::ssize(cut.volumes()); ++number) {
        const CutVolume& volume = cut.volumes()[number];
        const int owner = grid_.owner(volume.host);
        if (owner == grid_.group().rank()) own_.push_back(number);
        read_slopes(owner, number);
        for (int n = volume.faces.begin; n < volume.faces.end; ++n) {
            const CutFace& face = cut.faces()[n];
            if (!face.face.is_open()) continue;
            if (const std::optional other = cut.volume_in(face.beyond)) {
                read_slopes(owner, *other);
                continue;
            }
            for (const int rank : {owner, grid_.owner(face.beyond), grid_.owner(behind(face))})
                read_link(rank, n);
        }
    }
    for (const auto& [cell, tenants] : cut.tenants()) {
        for (const Tenant& tenant : tenants) read(grid_.owner(cell), tenant.host);
    }
}

int CutHalo::behind(const CutFace& link) const {
    return grid_.global_beside(link.beyond, link.face.axis, link.face.side);
}

void CutHalo::read(int rank, int global) {
    const int owner = grid_.owner(global), me = grid_.group().rank();
    if (owner == me && rank != me) to_send_[rank].insert(global);
    if (owner != me && rank == me) to_receive_[owner].insert(global);
}

void CutHalo::read_slopes(int rank, int volume) {
    if (rank == grid_.group().rank()) sloped_.push_back(volume);
    read(rank, grid_.cut().volumes()[volume].host);
    for (const GradientTerm& term : grid_.cut().volumes()[volume].gradient) read(rank, term.cell);
}

void CutHalo::read_link(int rank, int link) {
    if (rank == grid_.group().rank()) links_.push_back(link);
    const CutFace& face = grid_.cut().faces()[link];
    read_slopes(rank, face.volume);
    read(rank, face.beyond);
    read(rank, behind(face));
}

int CutHalo::place_of(int global) const {
    const std::optional<int> own = grid_.local(global);
    return own ? *own : places_.at(global);
}

void CutHalo::exchange(const Values& values) {
    if (to_send_.empty() && to_receive_.empty()) return;
    std::vector<Parcel<const double>> sent;
    double* next = sent_.data();
    for (const auto& [rank, cells] : to_send_) {
        sent.push_back({rank, {next, cells.size() * size_}});
        for (const int cell : cells) next = std::copy_n(values(place_of(cell)), size_, next);
    }
    std::vector<Parcel<double>> received;
    next = received_.data();
    for (const auto& [rank, cells] : to_receive_) {
        received.push_back({rank, {next, cells.size() * size_}});
        next += cells.size() * size_;
    }
    grid_.group().trade(sent, received);
}

}  // namespace parakin::grid
