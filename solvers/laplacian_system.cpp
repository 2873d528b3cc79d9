#include "solvers/laplacian_system.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace caudal {
namespace {

/// An edge's offset as a flow into the vertex. Flips the sign bit, since a branch on the edge's
/// direction could not be predicted.
double inward(const double* offset, EliminationPlan::DirectedSlot edge) {
    const std::uint64_t sign = static_cast<std::uint64_t>(edge.outward()) << 63U;
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(offset[edge.slot()]) ^ sign);
}

/// Calls `action` with the degree as a constant where it is small, so that its loops unroll.
template <class Action>
auto with_degree(Index degree, Action action) {
    switch (degree) {
    case 1: return action(std::integral_constant<std::size_t, 1>{});
    case 2: return action(std::integral_constant<std::size_t, 2>{});
    case 3: return action(std::integral_constant<std::size_t, 3>{});
    case 4: return action(std::integral_constant<std::size_t, 4>{});
    default: return action(std::integral_constant<std::size_t, std::dynamic_extent>{});
    }
}

}  // namespace

LaplacianSystem::LaplacianSystem(const EliminationPlan& plan)
    : plan_{&plan},
      conductance_(plan.slot_count),
      offset_(plan.slot_count),
      vertices_(plan.pivots.size()),
      share_(plan.entries.size()),
      constant_(plan.pivots.size()) {}

void LaplacianSystem::begin(std::span<const double> outflow) {
    for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex) {
        vertices_[vertex] = {0.0, -outflow[vertex]};
    }
}

std::optional<Index> LaplacianSystem::solve(std::span<double> potential) {
    gather_edges(potential);
    Cursor cursor;
    for (const auto run : plan_->runs) {
        if (!with_degree(run.degree, [&](auto degree) { return eliminate<degree>(run, cursor); })) {
            return plan_->pivots[cursor.pivot];
        }
    }
    std::for_each(plan_->runs.rbegin(), plan_->runs.rend(), [&](EliminationPlan::Run run) {
        with_degree(run.degree, [&](auto degree) { substitute<degree>(run, cursor, potential); });
    });
    return std::nullopt;
}

void LaplacianSystem::gather_edges(std::span<const double> potential) {
    std::fill(conductance_.begin() + plan_->edge_count, conductance_.end(), 0.0);
    std::fill(offset_.begin() + plan_->edge_count, offset_.end(), 0.0);
    for (const auto& [edge, slot] : plan_->pooled_edges) {
        conductance_[slot] += conductance_[edge.slot()];
        offset_[slot] += inward(offset_.data(), edge);
    }
    for (const auto& [edge, unknown, given] : plan_->boundary_edges) {
        ground(unknown, conductance_[edge.slot()], potential[given], -inward(offset_.data(), edge));
    }
}

template <std::size_t Degree>
bool LaplacianSystem::eliminate(EliminationPlan::Run run, Cursor& cursor) {
    const std::size_t degree = Degree == std::dynamic_extent ? run.degree : Degree;
    const EliminationPlan::Entry* column = plan_->entries.data() + cursor.entry;
    const Index* fill = plan_->fill_slots.data() + cursor.fill;
    const Index* const pivots = plan_->pivots.data();
    const double* const offset = offset_.data();
    double* __restrict const conductance = conductance_.data();
    double* __restrict share = share_.data() + cursor.entry;
    double* __restrict const constant = constant_.data();
    Vertex* __restrict const vertices = vertices_.data();

    const std::size_t end = cursor.pivot + run.pivots;
    for (std::size_t k = cursor.pivot; k < end; ++k, column += degree, share += degree) {
        auto [ground, inflow] = vertices[pivots[k]];
        double pivot = ground;
        for (std::size_t a = 0; a < degree; ++a) {
            pivot += conductance[column[a].edge.slot()];
            inflow += inward(offset, column[a].edge);
        }
        if (pivot == 0.0) {
            cursor.pivot = k;
            return false;
        }
        const double inverse = 1.0 / pivot;
        constant[k] = inflow * inverse;
        for (std::size_t a = 0; a < degree; ++a) {
            share[a] = conductance[column[a].edge.slot()] * inverse;
            Vertex& neighbour = vertices[column[a].neighbour];
            neighbour.ground += share[a] * ground;
            neighbour.inflow += share[a] * inflow - inward(offset, column[a].edge);
        }
        if (degree <= EliminationPlan::max_listed_degree) {
            for (std::size_t a = 0; a + 1 < degree; ++a) {
                const double weight = conductance[column[a].edge.slot()];
                for (std::size_t b = a + 1; b < degree; ++b) {
                    conductance[*fill++] += weight * share[b];
                }
            }
        } else {
            plan_->for_each_fill(
                {column, degree}, [&](std::size_t a, std::size_t b, std::size_t at) {
                    conductance[plan_->entries[at].edge.slot()] += share[a] * share[b] * pivot;
                });
        }
    }
    cursor = {end, cursor.entry + degree * run.pivots,
              static_cast<std::size_t>(fill - plan_->fill_slots.data())};
    return true;
}

template <std::size_t Degree>
void LaplacianSystem::substitute(EliminationPlan::Run run, Cursor& cursor,
                                 std::span<double> potential) const {
    const std::size_t degree = Degree == std::dynamic_extent ? run.degree : Degree;
    const EliminationPlan::Entry* const entries = plan_->entries.data();
    for (Index left = run.pivots; left > 0; --left) {
        cursor.entry -= degree;
        double value = constant_[--cursor.pivot];
        for (std::size_t a = 0; a < degree; ++a) {
            value += share_[cursor.entry + a] * potential[entries[cursor.entry + a].neighbour];
        }
        potential[plan_->pivots[cursor.pivot]] = value;
    }
}

}  // namespace caudal
