// Bounds a compiled formula over an interval of time, by interval arithmetic on muparser's
// bytecode. Samples could pass over a short pulse, and these bounds cannot.
#pragma once

#include <muParser.h>

#include <span>
#include <vector>

#include "parakin/core/formula.hpp"

namespace parakin::input {

class IntervalEvaluator {
public:
    /// `time` is the parser's variable t. Both must outlive the evaluator.
    IntervalEvaluator(const mu::Parser& parser, const double* time);

    /// From the present value of t until a later one. The other variables keep theirs.
    Bounds bounds(double until);

private:
    /// The bounds of an operator or a function, from those of its arguments.
    using Rule = Bounds (*)(const mu::SToken& token, std::span<const Bounds> arguments);

    struct Operation {
        mu::SToken token;
        int arguments;
        Rule rule;
    };

    const double* time_;
    std::vector<Operation> operations_;  ///< in reverse Polish order
    std::vector<Bounds> stack_;
};

}  // namespace parakin::input
