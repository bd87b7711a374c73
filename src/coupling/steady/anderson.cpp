#include "coupling/steady/anderson.hpp"

#include <Eigen/Cholesky>
#include <utility>

namespace parakin::coupling {

void Anderson::restart() { *this = Anderson(depth_); }

// The normal equations, a little regularised: the differences are often nearly dependent.
void Anderson::add(Eigen::VectorXd image, Eigen::VectorXd update) {
    if (last_.update.size() > 0 && update != last_.update)
        differences_.push_front({image - last_.image, update - last_.update});
    else
        differences_.clear();
    if (std::ssize(differences_) > depth_) differences_.pop_back();
    last_ = {std::move(image), std::move(update)};

    const auto count = std::ssize(differences_);
    Eigen::MatrixXd products(count, count);
    Eigen::VectorXd right(count);
    for (int i = 0; i < count; ++i) {
        right[i] = -differences_[i].update.dot(last_.update);
        for (int j = 0; j <= i; ++j)
            products(i, j) = products(j, i) = differences_[i].update.dot(differences_[j].update);
    }
    products.diagonal() *= 1 + 1e-8;
    weights_ = count > 0 ? products.ldlt().solve(right).eval() : right;
}

Eigen::VectorXd Anderson::shift() const {
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(last_.image.size());
    for (int i = 0; i < weights_.size(); ++i) sum += weights_[i] * differences_[i].image;
    return sum;
}

}  // namespace parakin::coupling
