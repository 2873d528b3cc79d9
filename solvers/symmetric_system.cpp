#include "solvers/symmetric_system.hpp"

#include <Eigen/Cholesky>
#include <Eigen/SparseCholesky>
#include <algorithm>

namespace caudal {

struct SymmetricSystem::Factors {
    static constexpr Index max_dense_size = 6;
    using Dense =
        Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, max_dense_size, max_dense_size>;

    Dense dense;
    Eigen::LDLT<Dense> dense_factors;
    Eigen::SparseMatrix<double> sparse;
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> sparse_factors;
    std::span<double> values;
    std::vector<double*> places;  ///< The diagonal's, then the pattern's, in the lower triangle.
};

SymmetricSystem::SymmetricSystem(Index size, const Pattern& pattern)
    : diagonal(size), off_diagonal(pattern.size()), factors_{std::make_unique<Factors>()} {
    Factors& f = *factors_;
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(size + pattern.size());
    for (Index row = 0; row < size; ++row) {
        entries.emplace_back(row, row, 0.0);
    }
    for (const auto& [a, b] : pattern) {
        entries.emplace_back(std::max(a, b), std::min(a, b), 0.0);
    }
    const bool is_dense = size <= Factors::max_dense_size;
    if (is_dense) {
        f.dense.resize(size, size);
        f.values = {f.dense.data(), static_cast<std::size_t>(f.dense.size())};
    } else {
        f.sparse.resize(size, size);
        f.sparse.setFromTriplets(entries.begin(), entries.end());
        f.sparse_factors.analyzePattern(f.sparse);
        f.values = {f.sparse.valuePtr(), static_cast<std::size_t>(f.sparse.nonZeros())};
    }
    for (const auto& entry : entries) {
        f.places.push_back(is_dense ? &f.dense(entry.row(), entry.col())
                                    : &f.sparse.coeffRef(entry.row(), entry.col()));
    }
}

SymmetricSystem::SymmetricSystem(SymmetricSystem&&) noexcept = default;
SymmetricSystem& SymmetricSystem::operator=(SymmetricSystem&&) noexcept = default;
SymmetricSystem::~SymmetricSystem() = default;

bool SymmetricSystem::solve(std::span<double> right_side) {
    Factors& f = *factors_;
    std::ranges::fill(f.values, 0.0);
    auto place = f.places.begin();
    for (const std::vector<double>* part : {&diagonal, &off_diagonal}) {
        for (const double value : *part) {
            **place++ += value;
        }
    }
    Eigen::Map<Eigen::VectorXd> x{right_side.data(), std::ssize(right_side)};
    if (diagonal.size() <= Factors::max_dense_size) {
        f.dense_factors.compute(f.dense).solveInPlace(x);
        return f.dense_factors.info() == Eigen::Success && x.allFinite();
    }
    f.sparse_factors.factorize(f.sparse);
    if (f.sparse_factors.info() != Eigen::Success) {
        return false;
    }
    x = f.sparse_factors.solve(x).eval();
    return x.allFinite();
}

}  // namespace caudal
