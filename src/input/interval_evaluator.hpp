// Bounds a compiled formula over intervals of its variables, by interval arithmetic on muparser's
// bytecode. Samples could pass over a short pulse or a thin wall, and these bounds cannot.
#pragma once

#include <muParser.h>

#include <span>
#include <vector>

#include "parakin/core/formula.hpp"

namespace parakin::input {

class IntervalEvaluator {
public:
    /// The parser reads its variables in `at`. Both must outlive the evaluator.
    IntervalEvaluator(const mu::Parser& parser, const Variables& at);

    /// From the present values of the variables up to others.
    Bounds bounds(const Variables& to);

private:
    /// The bounds of an operator or a function, from those of its arguments.
    using Rule = Bounds (*)(const mu::SToken& token, std::span<const Bounds> arguments);

    struct Operation {
        mu::SToken token;
        int arguments;
        Rule rule;
    };

    const Variables& at_;
    std::vector<Operation> operations_;  ///< in reverse Polish order
    std::vector<Bounds> stack_;
};

}  // namespace parakin::input
