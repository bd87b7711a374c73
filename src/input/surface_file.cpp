// SPARTA's 2D surface files. After a title come the counts, such as "4 points" and "4 lines", and
// then the sections Points and Lines. A row of Points is "id x y". A row of Lines is "id p1 p2", or
// without Points "id x1 y1 x2 y2", and may have a type after its id.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <sstream>

#include "input/outline_file.hpp"
#include "input/text.hpp"

namespace parakin::input {
namespace {

using Corner = std::array<double, 2>;
using Piece = std::array<Corner, 2>;

class SurfaceReader {
public:
    void read(const TextLine& line) {
        line_ = &line;
        std::istringstream stream(lower_case(line.text));
        const std::vector<std::string> words{std::istream_iterator<std::string>(stream), {}};
        if (words.empty()) return;
        const bool is_count =
            words.size() == 2 && plain_number(words[0]) && !plain_number(words[1]);
        if (words.back() == "triangles" && (is_count || words.size() == 1))
            refuse("the surface has triangles, and so is one of three dimensions");
        if (words.size() == 1 && (words[0] == "points" || words[0] == "lines")) {
            section_ = words[0];
        } else if (!section_.empty()) {
            read_row(words);
        } else if (is_count) {
            counts_[words[1]] = plain_number(words[0]).value();
        }
    }

    std::vector<Piece> take() && {
        for (const auto& [name, found] :
             {std::pair{"points", points_.size()}, std::pair{"lines", pieces_.size()}}) {
            if (counts_.contains(name) && counts_[name] != static_cast<double>(found))
                refuse(fmt::format("the file ends with {} {}, and its header says {}", found, name,
                                   counts_[name]));
        }
        if (pieces_.empty()) refuse("the file has no section Lines with any line in it");
        return std::move(pieces_);
    }

private:
    [[noreturn]] void refuse(const std::string& cause) const {
        throw BadValue(fmt::format("{}: {}", line_->number, cause));
    }

    void read_row(const std::vector<std::string>& words) {
        std::vector<double> row;
        for (const std::string& word : words) {
            if (!plain_number(word)) refuse(excerpt(word) + " is not a number");
            row.push_back(plain_number(word).value());
        }
        const std::size_t size = row.size();
        if (section_ == "points") {
            if (size != 3 && !(size == 4 && row[3] == 0))
                refuse("a row of Points needs an id, x and y");
            if (!points_.try_emplace(row[0], Corner{row[1], row[2]}).second)
                refuse(fmt::format("point {} is given twice", row[0]));
        } else if (points_.empty()) {
            if (size != 5 && size != 6)
                refuse(
                    "without a section Points before it, a row of Lines needs an id, x1, y1, x2 "
                    "and y2");
            pieces_.push_back({{{row[size - 4], row[size - 3]}, {row[size - 2], row[size - 1]}}});
        } else {
            if (size != 3 && size != 4)
                refuse("a row of Lines needs an id and two points, and no custom values");
            pieces_.push_back({point(row[size - 2]), point(row[size - 1])});
        }
    }

    [[nodiscard]] Corner point(double id) const {
        if (!points_.contains(id))
            refuse(fmt::format("there is no point {}; a row must end with its two points", id));
        return points_.at(id);
    }

    const TextLine* line_ = nullptr;
    std::string section_;
    std::map<std::string, double> counts_;
    std::map<double, Corner> points_;
    std::vector<Piece> pieces_;
};

// Joins the pieces end to end, in the direction of each outline's first piece.
std::vector<Outline> chained(const std::vector<Piece>& pieces) {
    std::array<std::multimap<Corner, std::size_t>, 2> by_end;
    for (std::size_t n = 0; n < 2 * pieces.size(); ++n)
        by_end[n % 2].emplace(pieces[n / 2][n % 2], n / 2);
    std::vector<bool> taken(pieces.size());
    // Goes on from the last point, if possible with a piece that has its end `first_choice` there.
    const auto extend = [&](std::vector<Corner>& points, int first_choice) {
        for (const int end : {first_choice, 1 - first_choice}) {
            for (auto [each, last] = by_end[end].equal_range(points.back()); each != last; ++each) {
                if (taken[each->second]) continue;
                taken[each->second] = true;
                points.push_back(pieces[each->second][1 - end]);
                return true;
            }
        }
        return false;
    };

    std::vector<Outline> outlines;
    for (std::size_t n = 0; n < pieces.size(); ++n) {
        if (taken[n] || pieces[n][0] == pieces[n][1]) continue;
        taken[n] = true;
        std::vector<Corner> points{pieces[n][0], pieces[n][1]};
        for (const int end : {0, 1}) {
            while (points.front() != points.back() && extend(points, end)) {
            }
            std::ranges::reverse(points);
        }
        outlines.push_back(
            {points.front() == points.back() ? Outline::Kind::polygon : Outline::Kind::chain,
             points});
    }
    return outlines;
}

}  // namespace

std::vector<Outline> parse_surface(const std::vector<TextLine>& lines) {
    SurfaceReader reader;
    for (const TextLine& line : lines) reader.read(line);
    return chained(std::move(reader).take());
}

}  // namespace parakin::input
