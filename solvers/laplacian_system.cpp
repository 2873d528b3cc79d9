#include "solvers/laplacian_system.hpp"

#include <algorithm>
#include <array>
#include <type_traits>
#include <utility>

#include "solvers/core_system.hpp"
#include "solvers/instruction_set.hpp"

namespace caudal {
namespace {

/// Calls `action` with the degree as a constant where it is small, so that its loops unroll.
template <class Action>
auto with_degree(Index degree, Action action) {
    switch (degree) {
    case 1: return action(std::integral_constant<std::size_t, 1>{});
    case 2: return action(std::integral_constant<std::size_t, 2>{});
    case 3: return action(std::integral_constant<std::size_t, 3>{});
    case 4: return action(std::integral_constant<std::size_t, 4>{});
    case 5: return action(std::integral_constant<std::size_t, 5>{});
    case 6: return action(std::integral_constant<std::size_t, 6>{});
    case 7: return action(std::integral_constant<std::size_t, 7>{});
    case 8: return action(std::integral_constant<std::size_t, 8>{});
    default: return action(std::integral_constant<std::size_t, std::dynamic_extent>{});
    }
}

/// Where arrays outgrow the caches, the processor cannot foresee their scattered use. So the work
/// on each edge or pivot asks for the numbers of the one that comes `lead` places later.
constexpr std::size_t lead = EliminationPlan::batch_size;
constexpr std::size_t cached_ranks = 8 * lead;

/// Into the second-level cache. One at a time: prefetches that come in a burst are dropped.
void fetch(const void* address) {
    __builtin_prefetch(address, 0, 2);
}

}  // namespace

LaplacianSystem::LaplacianSystem(const EliminationPlan& plan)
    : plan_{plan},
      vertices_(plan.vertex.size() + 1),
      weight_(plan.neighbour.size() + 1),
      core_{plan.has_core() ? std::make_unique<CoreSystem>(plan) : nullptr} {}

LaplacianSystem::~LaplacianSystem() = default;

std::optional<Index> LaplacianSystem::solve(Edges edges, std::span<const double> outflow,
                                            std::span<double> potential) {
    for (const auto& [edge, unknown, given] : plan_.boundary_edges) {
        ground(unknown, edges.conductance[edge], potential[given]);
    }
    const std::optional<Index> floating = with_wide_instructions(
        [&] { return factor_and_solve(edges, outflow.data(), potential.data()); });
    // Substitution has cleared the pivots' part of the arrays, if it ran.
    const Index cleared = floating ? 0 : plan_.core_start;
    std::fill(vertices_.begin() + cleared, vertices_.end(), Vertex{});
    std::fill(weight_.begin() + plan_.first_entry[cleared], weight_.end(), 0.0);
    return floating;
}

std::optional<Index> LaplacianSystem::factor_and_solve(Edges edges, const double* outflow,
                                                       double* potential) {
    Cursor cursor;
    std::size_t batch = 0;
    const auto load_up_to = [&](std::size_t rank) {
        while (batch * EliminationPlan::batch_size < rank) {
            load_batch(batch++, edges, outflow);
        }
    };
    for (const auto run : plan_.runs) {
        load_up_to(cursor.pivot + run.pivots);
        if (!with_degree(run.degree,
                         [&](auto degree) { return eliminate<degree>(run, cursor, outflow); })) {
            return plan_.vertex[cursor.pivot];
        }
    }
    load_up_to(plan_.vertex.size());
    if (const auto floating = core_ ? solve_core(outflow, potential) : std::nullopt) {
        return floating;
    }
    std::for_each(plan_.runs.rbegin(), plan_.runs.rend(), [&](EliminationPlan::Run run) {
        with_degree(run.degree, [&](auto degree) { substitute<degree>(run, cursor, potential); });
    });
    return std::nullopt;
}

void LaplacianSystem::load_batch(std::size_t batch, Edges edges, const double* outflow) {
    Vertex* const vertices = vertices_.data();
    const std::size_t end = plan_.first_edge[batch + 1];
    const bool fetches = plan_.vertex.size() > cached_ranks;
    std::size_t later_rank = (batch + 1) * lead;
    for (std::size_t at = plan_.first_edge[batch]; at < end; ++at) {
        if (fetches) {
            const std::size_t rank = std::min(later_rank++, plan_.vertex.size() - 1);
            fetch(&outflow[plan_.vertex[rank]]);
            fetch(&vertices[rank]);
            fetch(&weight_[plan_.first_entry[rank]]);
            const Index number = plan_.edges[std::min(at + lead, plan_.edges.size() - 1)].number;
            fetch(&edges.conductance[number]);
            fetch(&edges.offset[number]);
        }
        const EliminationPlan::Edge& edge = plan_.edges[at];
        const double offset = edges.offset[edge.number];
        weight_[edge.entry] += edges.conductance[edge.number];
        vertices[edge.from][inflow] -= offset;
        vertices[edge.to][inflow] += offset;
    }
}

template <std::size_t Degree>
bool LaplacianSystem::eliminate(EliminationPlan::Run run, Cursor& cursor, const double* outflow) {
    const std::size_t degree = Degree == std::dynamic_extent ? run.degree : Degree;
    const Index* vertex = plan_.vertex.data() + cursor.pivot;
    const Index* neighbour = plan_.neighbour.data() + cursor.entry;
    const Index* fill = plan_.fill.data() + cursor.fill;
    Vertex* const vertices = vertices_.data();
    double* const weights = weight_.data();
    const double* column = weights + cursor.entry;

    Vertex* const end = vertices + cursor.pivot + run.pivots;
    for (Vertex* at = end - run.pivots; at < end; ++at, column += degree, neighbour += degree) {
        // A short column is copied, so that it stays in registers while later ones are written.
        std::array<double, Degree == std::dynamic_extent ? 0 : Degree> copy;
        for (std::size_t a = 0; a < copy.size(); ++a) {
            copy[a] = column[a];
        }
        const double* const weight = copy.empty() ? column : copy.data();

        double pivot = (*at)[grounding];
        for (std::size_t a = 0; a < degree; ++a) {
            pivot += weight[a];
        }
        if (pivot == 0.0) {
            cursor.pivot = at - vertices;
            return false;
        }
        const double inverse = 1.0 / pivot;
        const Vertex share = (*at - Vertex{0.0, outflow[*vertex++]}) * inverse;
        *at = Vertex{inverse, share[inflow]};
        for (std::size_t a = 0; a < degree; ++a) {
            vertices[neighbour[a]] += weight[a] * share;
        }
        if (degree > EliminationPlan::max_listed_degree) {
            plan_.for_each_fill({neighbour, degree},
                                [&](std::size_t a, std::size_t b, Index entry) {
                                    weights[entry] += weight[a] * inverse * weight[b];
                                });
            continue;
        }
        for (std::size_t a = 0; a + 1 < degree; ++a) {
            const double ratio = weight[a] * inverse;
            for (std::size_t b = a + 1; b < degree; ++b) {
                weights[*fill++] += ratio * weight[b];
            }
        }
    }
    cursor = {cursor.pivot + run.pivots, cursor.entry + degree * run.pivots,
              static_cast<std::size_t>(fill - plan_.fill.data())};
    return true;
}

std::optional<Index> LaplacianSystem::solve_core(const double* outflow, double* potential) {
    const auto names = std::span{plan_.vertex}.subspan(plan_.core_start);
    const auto core = std::span{vertices_}.subspan(plan_.core_start, names.size());
    for (std::size_t at = 0; at < core.size(); ++at) {
        core[at][inflow] -= outflow[names[at]];
    }
    const auto weights = std::span{weight_}.subspan(plan_.first_entry[plan_.core_start]);
    if (const auto floating = core_->solve(core, weights)) {
        return names[*floating];
    }
    for (std::size_t at = 0; at < core.size(); ++at) {
        potential[names[at]] = core[at][inflow];
    }
    return std::nullopt;
}

template <std::size_t Degree>
void LaplacianSystem::substitute(EliminationPlan::Run run, Cursor& cursor, double* potential) {
    const std::size_t degree = Degree == std::dynamic_extent ? run.degree : Degree;
    const Index* const vertex = plan_.vertex.data();
    const Index* neighbour = plan_.neighbour.data() + cursor.entry;
    double* weight = weight_.data() + cursor.entry;
    Vertex* const vertices = vertices_.data();
    const std::size_t first = cursor.pivot - run.pivots;
    for (std::size_t rank = cursor.pivot; rank-- > first;) {
        if (first > cached_ranks) {
            fetch(&potential[vertex[rank - lead]]);
            fetch(&vertices[rank - lead]);
        }
        // The nearest neighbour was solved for last, so it is waited for last. Adding -0 is free.
        double pull = -0.0;
        for (std::size_t a = 0; a < degree; ++a) {
            pull += std::exchange(*--weight, 0.0) * potential[vertex[*--neighbour]];
        }
        potential[vertex[rank]] = vertices[rank][inflow] + pull * vertices[rank][grounding];
        vertices[rank] = Vertex{};
    }
    cursor = {first, cursor.entry - degree * run.pivots};
}

}  // namespace caudal
