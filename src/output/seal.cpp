#include "output/seal.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <vector>

#include "parakin/core/error.hpp"

namespace parakin::output {
namespace {

constexpr const char* heading = "Parakin checkpoint\n";

uLong checksum(const std::string& path, std::uintmax_t begin, std::uintmax_t length) {
    std::ifstream file(path, std::ios::binary);
    file.seekg(static_cast<std::streamoff>(begin));
    std::vector<char> block(std::size_t{1} << 20U);
    uLong crc = crc32(0, nullptr, 0);
    while (length > 0) {
        const auto count = static_cast<uInt>(std::min<std::uintmax_t>(length, block.size()));
        if (!file.read(block.data(), count)) throw RunError("cannot read " + path);
        crc = crc32(crc, reinterpret_cast<const Bytef*>(block.data()), count);
        length -= count;
    }
    return crc;
}

// What the first bytes should be: the length and the CRC-32 of all the rest.
std::string expected_seal(const parallel::Communicator& ranks, const std::string& path) {
    double size = 0;
    ranks.on_root([&] { size = static_cast<double>(std::filesystem::file_size(path)); });
    const auto length =
        static_cast<std::uintmax_t>(std::max(ranks.maximum(size) - seal_bytes, 0.0));

    std::array<double, 2> mine{};  // the checksum of this rank's part, and its length
    ranks.together([&] {
        const std::uintmax_t part = length / ranks.size() + 1;
        const std::uintmax_t begin = std::min(length, part * ranks.rank());
        const std::uintmax_t count = std::min(part, length - begin);
        mine = {static_cast<double>(checksum(path, seal_bytes + begin, count)),
                static_cast<double>(count)};
    });
    const std::vector<double> parts = ranks.collect(mine);
    uLong crc = 0;
    for (std::size_t i = 0; i < parts.size(); i += 2) {
        crc = crc32_combine(crc, static_cast<uLong>(parts[i]), static_cast<z_off_t>(parts[i + 1]));
    }
    std::string text = fmt::format("{}bytes {}\ncrc32 {:08x}\n", heading, length, crc);
    text.resize(seal_bytes, '\0');
    return text;
}

}  // namespace

void seal(const parallel::Communicator& ranks, const std::string& path) {
    const std::string text = expected_seal(ranks, path);
    ranks.on_root([&] {
        std::fstream file(path, std::ios::binary | std::ios::in | std::ios::out);
        if (!(file << text << std::flush)) throw RunError("cannot write " + path);
    });
}

bool is_sealed(const parallel::Communicator& ranks, const std::string& path) {
    std::string found = ranks.is_root() ? read_seal(path).value_or("") : "";
    ranks.broadcast(found);
    return found == expected_seal(ranks, path);
}

std::optional<std::string> read_seal(const std::string& path) {
    std::string text(seal_bytes, '\0');
    std::ifstream(path, std::ios::binary).read(text.data(), seal_bytes);
    if (!text.starts_with(heading)) return std::nullopt;
    return text;
}

}  // namespace parakin::output
