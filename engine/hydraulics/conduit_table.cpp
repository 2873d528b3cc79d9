// GCC interleaves the independent chains in `apply_laws` only if it is asked to.
#if !defined(__clang__) && __GNUC__ >= 12
#pragma GCC optimize("schedule-insns", "sched-pressure")
#endif

#include "engine/hydraulics/conduit_table.hpp"

#include <algorithm>
#include <array>

#include "solvers/instruction_set.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/hydraulics/conduit_table.cpp"
#include <hwy/foreach_target.h>
#include "engine/hydraulics/conduit-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace caudal::HWY_NAMESPACE {
namespace {

using Wide = hn::ScalableTag<double>;
using Single = hn::CappedTag<double, 1>;

/// The table's arrays. The compiler can keep a copy of these in registers across stores.
struct Columns {
    explicit Columns(ConduitTable& table)
        : edges{table.edges},
          flow{table.flow.data()},
          resistance{table.resistance.data()},
          minor_loss{table.minor_loss.data()},
          min_resistance{table.min_resistance.data()},
          relative_roughness{table.relative_roughness.data()},
          reynolds_per_flow{table.reynolds_per_flow.data()} {}

    ReducedSystem::Edges edges;
    double* flow;
    const double* resistance;
    const double* minor_loss;
    const double* min_resistance;
    const double* relative_roughness;
    const double* reynolds_per_flow;
};

template <FrictionFormula Formula, class D>
HWY_INLINE Conduits<D> load(D d, const Columns& table, std::size_t link) {
    Conduits<D> conduits{hn::LoadU(d, &table.resistance[link]),
                         hn::LoadU(d, &table.minor_loss[link]),
                         hn::LoadU(d, &table.min_resistance[link]), hn::Zero(d), hn::Zero(d)};
    if constexpr (uses_wall_roughness(Formula)) {
        conduits.relative_roughness = hn::LoadU(d, &table.relative_roughness[link]);
        conduits.reynolds_per_flow = hn::LoadU(d, &table.reynolds_per_flow[link]);
    }
    return conduits;
}

constexpr std::size_t group = ReducedSystem::Edges::group;

/// Finds the tangents of `Vectors` vectors of links, and returns their greatest head residuals.
/// A law is one long chain of dependent operations, so several are evaluated side by side.
template <FrictionFormula Formula, std::size_t Vectors, class D>
HWY_INLINE hn::Vec<D> apply_laws(D d, const Columns& table, std::size_t at) {
    std::array<HeadLosses<D>, Vectors> laws;
#pragma GCC unroll 8
    for (std::size_t k = 0; k < Vectors; ++k) {
        const std::size_t first = at + k * hn::Lanes(d);
        laws[k] = conduit_law<Formula>(d, load<Formula>(d, table, first),
                                       hn::LoadU(d, table.flow + first));
    }
    auto max_residual = hn::Zero(d);
#pragma GCC unroll 8
    for (const auto& law : laws) {
        const auto conductance = hn::Set(d, 1.0) / law.gradient;
        hn::StoreU(conductance, d, table.edges.conductance + at);
        hn::StoreU(hn::NegMulAdd(conductance, law.loss, hn::LoadU(d, table.flow + at)), d,
                   table.edges.offset + at);
        const auto is_open =
            hn::LoadU(d, table.min_resistance + at) < hn::Set(d, epanet::closed_gradient);
        const auto residual = hn::Abs(hn::LoadU(d, table.edges.drop + at) - law.loss);
        max_residual = hn::Max(max_residual, hn::IfThenElseZero(is_open, residual));
        at += hn::Lanes(d);
    }
    return max_residual;
}

/// For the whole groups from `first` to `last`. Returns the greatest head residual.
template <FrictionFormula Formula>
HWY_NOINLINE double apply_laws(const Columns table, std::size_t first, std::size_t last) {
    const Wide d;
    // Darcy-Weisbach's law runs out of registers sooner.
    constexpr std::size_t side_by_side = uses_wall_roughness(Formula) ? 2 : 4;
    constexpr std::size_t vectors = std::min(side_by_side, group / hn::MaxLanes(Wide{}));
    auto max_residual = hn::Zero(d);
    for (std::size_t at = first; at < last; at += vectors * hn::Lanes(d)) {
        max_residual = hn::Max(max_residual, apply_laws<Formula, vectors>(d, table, at));
    }
    return hn::GetLane(hn::MaxOfLanes(d, max_residual));
}

/// Likewise. Returns whether any has moved.
bool move_flows(const Columns table, std::size_t first, std::size_t last, double relaxation,
                FlowChange& result) {
    const Wide d;
    auto total_flow = hn::Zero(d);
    auto total_change = hn::Zero(d);
    auto max_change = hn::Zero(d);
    for (std::size_t at = first; at < last; at += hn::Lanes(d)) {
        const auto before = hn::LoadU(d, table.flow + at);
        const auto target = hn::LoadU(d, table.edges.flow + at);
        const auto flow = hn::MulAdd(hn::Set(d, 1.0 - relaxation), before - target, target);
        hn::StoreU(flow, d, table.flow + at);
        const auto change = hn::Abs(flow - before);
        total_flow = total_flow + hn::Abs(flow);
        total_change = total_change + change;
        max_change = hn::Max(max_change, change);
    }
    const double change = hn::GetLane(hn::SumOfLanes(d, total_change));
    result.total_flow += hn::GetLane(hn::SumOfLanes(d, total_flow));
    result.total_change += change;
    result.max_change = std::max(result.max_change, hn::GetLane(hn::MaxOfLanes(d, max_change)));
    return change != 0.0;
}

void linearise_one(ConduitTable& table, std::size_t at) {
    with_formula(table.formula,
                 [&](auto formula) { apply_laws<formula, 1>(Single{}, Columns{table}, at); });
}

double linearise_groups(ConduitTable& table, std::size_t first, std::size_t last) {
    return with_formula(table.formula, [&](auto formula) {
        return apply_laws<formula>(Columns{table}, first, last);
    });
}

/// Links are updated a block at a time, in passes over data that stay in the first-level cache.
FlowChange update(ConduitTable& table, double relaxation) {
    constexpr std::size_t block = 16 * group;
    const Skeleton& skeleton = table.skeleton;
    const std::size_t first_kept = table.keeps_tangents
                                       ? (skeleton.first_of_trees + group - 1) / group * group
                                       : table.flow.size();
    FlowChange result;
    for (std::size_t first = 0, last = 0; first < table.flow.size(); first = last) {
        last = std::min(first + block, first < first_kept ? first_kept : table.flow.size());
        if (move_flows(Columns{table}, first, last, relaxation, result) || first < first_kept) {
            result.max_head_residual =
                std::max(result.max_head_residual, linearise_groups(table, first, last));
        }
    }
    return result;
}

}  // namespace
}  // namespace caudal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace caudal {

ConduitTable::ConduitTable(FrictionFormula friction, const Skeleton& layout, ReducedSystem& system)
    : formula{friction},
      skeleton{layout},
      edges{system.edges()},
      flow(edges.count),
      resistance(edges.count),
      minor_loss(edges.count),
      min_resistance(edges.count, Conduit::closed().min_resistance),
      relative_roughness(uses_wall_roughness(friction) ? edges.count : 0),
      reynolds_per_flow(relative_roughness.size(), Conduit::closed().reynolds_per_flow) {}

void ConduitTable::linearise(Index link, double link_flow) {
    flow[skeleton.place[link]] = link_flow;
    CAUDAL_BEST_VERSION(linearise_one)(*this, skeleton.place[link]);
}

void ConduitTable::linearise(std::span<const double> flows) {
    for (std::size_t at = 0; at < flows.size(); ++at) {
        flow[at] = flows[skeleton.edge[at]];
    }
    CAUDAL_BEST_VERSION(linearise_groups)(*this, 0, flow.size());
}

FlowChange ConduitTable::update(double relaxation) {
    const FlowChange change = CAUDAL_BEST_VERSION(update)(*this, relaxation);
    keeps_tangents = true;
    return change;
}

void ConduitTable::write_flows(Index first, Index last, std::span<double> flows) const {
#pragma GCC unroll 4
    for (std::size_t at = first; at < last; ++at) {
        flows[skeleton.edge[at]] = flow[at];
    }
}

}  // namespace caudal
#endif
