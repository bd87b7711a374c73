#include "grid/group.hpp"

#include <algorithm>

namespace parakin::grid {
namespace {

class Alone final : public Group {
public:
    [[nodiscard]] int rank() const override { return 0; }
    [[nodiscard]] int size() const override { return 1; }
    void start(Channel /*channel*/, const Messages& /*messages*/) override {}
    void poll(Channel /*channel*/) override {}
    void finish(Channel /*channel*/) override {}
    void trade(std::span<const Parcel<const double>> /*sent*/,
               std::span<const Parcel<double>> /*received*/) override {}
    void maximum(std::span<double> /*values*/) override {}
    void broadcast(std::span<double> /*values*/, int /*root*/) override {}
    void gather(std::span<const double> block, std::span<const int> /*counts*/,
                std::span<double> whole) override {
        std::copy(block.begin(), block.end(), whole.begin());
    }
    void together(const std::function<void()>& work) override { work(); }
};

}  // namespace

Group& alone() {
    static Alone group;
    return group;
}

}  // namespace parakin::grid
