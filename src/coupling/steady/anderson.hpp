// Anderson's acceleration of an iteration x → G(x). Of the last few images G(x), it finds the
// combination whose update G(x) − x would be least, were G linear.
#pragma once

#include <Eigen/Core>
#include <deque>

namespace parakin::coupling {

class Anderson {
public:
    /// `depth` is the number of differences that it keeps.
    explicit Anderson(int depth) : depth_(depth) {}

    /// Forgets all that went before, as it must when G changes.
    void restart();
    /// Takes the next image, and its update in units that are fit for a norm.
    void add(Eigen::VectorXd image, Eigen::VectorXd update);

    /// The next x is the last image, plus the differences of the images with these weights, the
    /// newest first.
    [[nodiscard]] const Eigen::VectorXd& weights() const { return weights_; }
    /// The sum of those weighted differences.
    [[nodiscard]] Eigen::VectorXd shift() const;

private:
    struct Pair {
        Eigen::VectorXd image;
        Eigen::VectorXd update;
    };

    int depth_;
    Pair last_;
    std::deque<Pair> differences_;
    Eigen::VectorXd weights_;
};

}  // namespace parakin::coupling
