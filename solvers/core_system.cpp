#include "solvers/core_system.hpp"

#include <algorithm>
#include <cmath>

namespace caudal {

CoreSystem::CoreSystem(const EliminationPlan& plan) {
    const Index size = count_of(plan.vertex) - plan.core_start;
    for (Index vertex = 0; vertex < size; ++vertex) {
        for (const Index neighbour : plan.column(plan.core_start + vertex)) {
            from_.push_back(vertex);
            to_.push_back(neighbour - plan.core_start);
        }
    }
    cholmod_ = Cholmod::analyse(size, to_, from_);
}

std::optional<Index> CoreSystem::solve(std::span<LaplacianSystem::Vertex> vertices,
                                       std::span<const double> weight) {
    weight = weight.first(from_.size());
    if (cholmod_ && solve_by_cholesky(vertices, weight)) {
        return std::nullopt;
    }
    return solve_by_star_mesh(vertices, weight);
}

bool CoreSystem::solve_by_cholesky(std::span<LaplacianSystem::Vertex> vertices,
                                   std::span<const double> weight) {
    constexpr double tolerance = 1e-7;  // 0.1 mm in a head of 1,000 m.
    const std::size_t size = vertices.size();
    std::vector<double> diagonal(size);
    std::vector<double> below(weight.size());
    std::vector<double> sides(2 * size);
    for (std::size_t vertex = 0; vertex < size; ++vertex) {
        diagonal[vertex] = sides[vertex] = vertices[vertex][LaplacianSystem::grounding];
        sides[size + vertex] = vertices[vertex][LaplacianSystem::inflow];
    }
    for (std::size_t entry = 0; entry < weight.size(); ++entry) {
        below[entry] = -weight[entry];
        diagonal[from_[entry]] += weight[entry];
        diagonal[to_[entry]] += weight[entry];
    }
    const auto is_one = [&](double potential) { return std::abs(potential - 1.0) <= tolerance; };
    if (!cholmod_->solve(diagonal, below, sides) ||
        !std::ranges::all_of(std::span{sides}.first(size), is_one)) {
        return false;
    }
    for (std::size_t vertex = 0; vertex < size; ++vertex) {
        vertices[vertex][LaplacianSystem::inflow] = sides[size + vertex];
    }
    return true;
}

std::optional<Index> CoreSystem::solve_by_star_mesh(std::span<LaplacianSystem::Vertex> vertices,
                                                    std::span<const double> weight) {
    const Index size = count_of(vertices);
    if (!exact_) {
        exact_.emplace(exact_plan_.emplace(size, Adjacency{size, from_, to_}, from_, to_,
                                           EliminationPlan::Core::never));
    }
    std::vector<double> potential(size);
    const std::vector<double> no_offset(weight.size());
    const std::vector<double> no_outflow(size);
    for (Index vertex = 0; vertex < size; ++vertex) {
        exact_->ground(vertex, vertices[vertex][LaplacianSystem::grounding], 0.0,
                       -vertices[vertex][LaplacianSystem::inflow]);
    }
    const std::optional<Index> floating = exact_->solve({weight, no_offset}, no_outflow, potential);
    for (Index vertex = 0; vertex < size; ++vertex) {
        vertices[vertex][LaplacianSystem::inflow] = potential[vertex];
    }
    return floating;
}

}  // namespace caudal
