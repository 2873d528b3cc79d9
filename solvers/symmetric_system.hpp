#pragma once

#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "solvers/index.hpp"

namespace caudal {

/// A x = b for a positive definite A of fixed pattern, by Eigen's LDL': dense while A is small and
/// sparse beyond that.
class SymmetricSystem {
public:
    /// Places off the diagonal, each given for one triangle only. Values at the same place add up.
    using Pattern = std::vector<std::pair<Index, Index>>;

    SymmetricSystem(Index size, const Pattern& pattern);
    SymmetricSystem(SymmetricSystem&&) noexcept;
    SymmetricSystem& operator=(SymmetricSystem&&) noexcept;
    ~SymmetricSystem();

    /// Replaces b with x. False if A is singular or x is not finite.
    bool solve(std::span<double> right_side);

    std::vector<double> diagonal;
    std::vector<double> off_diagonal;  ///< In the order of the pattern.

private:
    struct Factors;
    std::unique_ptr<Factors> factors_;
};

}  // namespace caudal
