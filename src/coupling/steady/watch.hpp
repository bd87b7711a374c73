// Follows the sizes of the updates, to tell the best iterate, and an iteration that has gone
// astray.
#pragma once

#include <cmath>
#include <vector>

#include "coupling/steady/messages.hpp"

namespace parakin::coupling {

class Watch {
public:
    /// Takes the size of the next update, under the damping of PseudoTime.
    Verdict::Course judge(double size, double damping);
    /// A stretch is the iterations that share their factors.
    void start_stretch() { stretch_.clear(); }
    void go_back();

    [[nodiscard]] bool has_gone_back() const { return has_gone_back_; }
    [[nodiscard]] double last_size() const { return last_size_; }
    /// The last size over the one before.
    [[nodiscard]] double contraction() const { return contraction_; }
    /// Whether the last two updates of this stretch have not halved on average.
    [[nodiscard]] bool is_slow() const {
        return stretch_.size() > 2 && 4 * last_size_ > stretch_.end()[-3];
    }

private:
    std::vector<double> stretch_;
    double last_size_ = 0;
    double contraction_ = 0;
    double best_ = HUGE_VAL;         ///< the least size of all, as if undamped
    double recent_best_ = HUGE_VAL;  ///< the least since the iteration last went back
    double stalled_ = 0;  ///< the part of the patience that has gone since that least size
    bool has_gone_back_ = false;
};

}  // namespace parakin::coupling
