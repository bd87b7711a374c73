#include "output/writer.hpp"

#include "core/threads.hpp"
#include "parakin/core/error.hpp"

namespace parakin::output {

void Writer::write(const std::string& path, std::size_t count,
                   const std::function<Piece(std::size_t)>& piece) {
    const auto rounds = static_cast<std::size_t>(ranks_.maximum(static_cast<double>(count)));
    for (std::size_t round = 0; round < rounds; ++round) {
        Piece mine;
        ranks_.together([&] {
            if (round < count) mine = piece(round);
            if (volume(mine.extent) > largest_piece)
                throw RunError("cannot write the result: a row of " + path + " is too long");
        });
        put(path, mine);
    }
}

void Writer::list(const std::string& path, std::span<const double> values) {
    create(path, {values.size()});
    if (values.empty()) return;
    const Range mine = share(static_cast<int>(values.size()), ranks_.size(), ranks_.rank());
    write(path, 1, [&](std::size_t) {
        const auto begin = static_cast<std::size_t>(mine.begin);
        return Piece{{begin}, {static_cast<std::size_t>(mine.size())}, values.data() + begin};
    });
}

}  // namespace parakin::output
