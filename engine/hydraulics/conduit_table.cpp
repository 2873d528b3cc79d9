#include "engine/hydraulics/conduit_table.hpp"

#include <cstdint>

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

template <FrictionFormula Formula, class D>
HWY_INLINE Conduits<D> load(D d, const ConduitTable& table, std::size_t link) {
    Conduits<D> conduits{hn::LoadU(d, &table.resistance[link]),
                         hn::LoadU(d, &table.minor_loss[link]),
                         hn::LoadU(d, &table.min_resistance[link]), hn::Zero(d), hn::Zero(d)};
    if constexpr (uses_wall_roughness(Formula)) {
        conduits.relative_roughness = hn::LoadU(d, &table.relative_roughness[link]);
        conduits.reynolds_per_flow = hn::LoadU(d, &table.reynolds_per_flow[link]);
    }
    return conduits;
}

template <class D, class V>
HWY_INLINE void store(D d, Tangents tangents, std::size_t link, V flow, const HeadLosses<D>& law) {
    const V conductance = hn::Set(d, 1.0) / law.gradient;
    hn::StoreU(conductance, d, &tangents.conductance[link]);
    hn::StoreU(hn::NegMulAdd(conductance, law.loss, flow), d, &tangents.offset[link]);
}

template <class D>
HWY_INLINE hn::Vec<D> gather(D d, const double* values, const Index* indices) {
    const hn::Rebind<std::int32_t, D> narrow;
    const auto packed = hn::LoadU(narrow, reinterpret_cast<const std::int32_t*>(indices));
    return hn::GatherIndex(d, values, hn::PromoteTo(hn::RebindToSigned<D>{}, packed));
}

/// Works on whole vectors from `link`, and leaves it at the first link that remains.
template <FrictionFormula Formula, class D>
void linearise_run(D d, const ConduitTable& table, std::size_t& link, std::size_t last,
                   const double* flows, Tangents tangents) {
    for (; link + hn::Lanes(d) <= last; link += hn::Lanes(d)) {
        const auto flow = hn::LoadU(d, flows + link);
        store(d, tangents, link, flow,
              conduit_law<Formula>(d, load<Formula>(d, table, link), flow));
    }
}

/// As `linearise_run`.
template <FrictionFormula Formula, class D>
void update_run(D d, const ConduitTable& table, const Topology& topology, std::size_t& next,
                const double* head, double relaxation, std::span<double> flows, Tangents tangents,
                FlowChange& result) {
    auto total_flow = hn::Zero(d);
    auto total_change = hn::Zero(d);
    auto max_change = hn::Zero(d);
    auto max_residual = hn::Zero(d);
    std::size_t link = next;
    for (; link + hn::Lanes(d) <= flows.size(); link += hn::Lanes(d)) {
        const auto drop =
            gather(d, head, &topology.from[link]) - gather(d, head, &topology.to[link]);
        const auto before = hn::LoadU(d, &flows[link]);
        const auto target = hn::MulAdd(hn::LoadU(d, &tangents.conductance[link]), drop,
                                       hn::LoadU(d, &tangents.offset[link]));
        const auto flow = hn::MulAdd(hn::Set(d, 1.0 - relaxation), before - target, target);
        hn::StoreU(flow, d, &flows[link]);

        const auto conduits = load<Formula>(d, table, link);
        const auto law = conduit_law<Formula>(d, conduits, flow);
        store(d, tangents, link, flow, law);

        const auto change = hn::Abs(flow - before);
        const auto is_open = conduits.min_resistance < hn::Set(d, epanet::closed_gradient);
        total_flow = total_flow + hn::Abs(flow);
        total_change = total_change + change;
        max_change = hn::Max(max_change, change);
        max_residual = hn::Max(max_residual, hn::IfThenElseZero(is_open, hn::Abs(drop - law.loss)));
    }
    next = link;
    result.total_flow += hn::GetLane(hn::SumOfLanes(d, total_flow));
    result.total_change += hn::GetLane(hn::SumOfLanes(d, total_change));
    result.max_change = std::max(result.max_change, hn::GetLane(hn::MaxOfLanes(d, max_change)));
    result.max_head_residual =
        std::max(result.max_head_residual, hn::GetLane(hn::MaxOfLanes(d, max_residual)));
}

void linearise(const ConduitTable& table, std::size_t link, std::size_t last, const double* flow,
               Tangents tangents) {
    with_formula(table.formula, [&](auto formula) {
        linearise_run<formula>(Wide{}, table, link, last, flow, tangents);
        linearise_run<formula>(Single{}, table, link, last, flow, tangents);
    });
}

FlowChange update(const ConduitTable& table, const Topology& topology, const double* head,
                  double relaxation, std::span<double> flow, Tangents tangents) {
    FlowChange result;
    std::size_t link = 0;
    with_formula(table.formula, [&](auto formula) {
        update_run<formula>(Wide{}, table, topology, link, head, relaxation, flow, tangents,
                            result);
        update_run<formula>(Single{}, table, topology, link, head, relaxation, flow, tangents,
                            result);
    });
    return result;
}

}  // namespace
}  // namespace caudal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace caudal {

ConduitTable::ConduitTable(FrictionFormula friction, Index links)
    : formula{friction},
      resistance(links),
      minor_loss(links),
      min_resistance(links),
      relative_roughness(uses_wall_roughness(friction) ? links : 0),
      reynolds_per_flow(relative_roughness.size()) {}

void ConduitTable::set(Index link, const Conduit& conduit) {
    resistance[link] = conduit.resistance;
    minor_loss[link] = conduit.minor_loss;
    min_resistance[link] = conduit.min_resistance;
    if (uses_wall_roughness(formula)) {
        relative_roughness[link] = conduit.relative_roughness;
        reynolds_per_flow[link] = conduit.reynolds_per_flow;
    }
}

void ConduitTable::linearise(Index first, Index last, std::span<const double> flow,
                             Tangents tangents) const {
    CAUDAL_BEST_VERSION(linearise)(*this, first, last, flow.data(), tangents);
}

FlowChange ConduitTable::update(const Topology& topology, std::span<const double> head,
                                double relaxation, std::span<double> flow,
                                Tangents tangents) const {
    return CAUDAL_BEST_VERSION(update)(*this, topology, head.data(), relaxation, flow, tangents);
}

}  // namespace caudal
#endif
