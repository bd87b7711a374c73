// A value that the user gives as a number or as an expression.
#pragma once

#include <functional>
#include <string>

namespace parakin {

/// Where a formula is evaluated. Each formula reads only the variables that its key allows.
struct Variables {
    double x = 0;
    double t = 0;
    double rho = 0;
    double theta = 0;
    double vx = 0;
    double vy = 0;
    double vz = 0;
    double y = 0;
};

/// Bounds on a formula's values while x, y and t stay within intervals. The bounds need not
/// be tight.
struct Bounds {
    double least = 0;
    double greatest = 0;
    bool may_jump = false;
};

/// A number, or a function with the text that it stands for.
/// One object serves one thread at a time; copies are independent.
class Formula {
public:
    using Function = std::function<double(const Variables&)>;
    using BoundsFunction = std::function<Bounds(const Variables& from, const Variables& to)>;

    Formula(double value = 0);  // NOLINT(google-explicit-constructor): a number is a formula
    Formula(std::string text, Function function, bool uses_time = false);
    /// A formula with bounds, by which a run finds its jumps and pulses in t, and the thin walls of
    /// a body. The formulas of an input file are of this kind.
    Formula(std::string text, Function function, BoundsFunction bounds, bool uses_time,
            bool uses_place);

    double operator()(const Variables& at) const { return function_ ? function_(at) : value_; }

    [[nodiscard]] bool is_constant() const { return !function_; }
    [[nodiscard]] bool is_zero() const { return is_constant() && value_ == 0; }
    [[nodiscard]] bool uses_time() const { return uses_time_; }
    [[nodiscard]] bool uses_place() const { return uses_place_; }
    [[nodiscard]] bool has_bounds() const { return static_cast<bool>(bounds_); }
    /// The bounds for all x, y and t between `from` and `to`. Needs `has_bounds`.
    [[nodiscard]] Bounds bounds(const Variables& from, const Variables& to) const {
        return bounds_(from, to);
    }
    /// What the output records. A number has enough digits to read back exactly.
    [[nodiscard]] const std::string& text() const { return text_; }

private:
    std::string text_;
    Function function_;
    BoundsFunction bounds_;
    double value_ = 0;
    bool uses_time_ = false;
    bool uses_place_ = true;
};

}  // namespace parakin
