#include "engine/hydraulics/premises.hpp"

#include <cmath>

#include "engine/hydraulics/controls.hpp"

namespace caudal {
namespace {

using Attribute = Premise::Attribute;
using Relation = Premise::Relation;

/// Every order holds at equality: `>=` and `<=` by their meaning, `>` and `<` as in EPANET.
bool compares(Relation relation, double excess, double margin) {
    switch (relation) {
    case Relation::equal: return std::abs(excess) <= margin;
    case Relation::unequal: return std::abs(excess) >= margin;
    case Relation::at_most:
    case Relation::below: return excess <= margin;
    case Relation::at_least:
    case Relation::above: break;
    }
    return excess >= -margin;
}

}  // namespace

bool PremiseJudge::holds(const Premise& premise) const {
    if (const auto* status = std::get_if<LinkStatus>(&premise.value)) {
        const bool same = status_for(premise) == *status;
        return premise.relation == (same ? Relation::equal : Relation::unequal);
    }
    const double threshold = std::get<double>(premise.value);
    if (premise.is_on_time()) {
        return time_holds(premise, static_cast<Seconds>(threshold));
    }
    const std::optional<double> value = measure(premise);
    if (!value) {
        return false;
    }
    const double excess = *value - threshold;
    const double slack = margin(premise);
    return compares(premise.relation, excess, slack) && !is_crossing(premise, excess, slack);
}

ValueRange PremiseJudge::reading(const Premise& premise) const {
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    if (std::holds_alternative<LinkStatus>(premise.value)) {
        const std::optional<LinkStatus> status = status_for(premise);
        const double code = status ? static_cast<double>(*status) : none;
        return {code, code};
    }
    if (premise.is_on_time()) {
        const auto [first, now] = span_for(premise);
        return {first <= now ? static_cast<double>(first) : none, static_cast<double>(now)};
    }
    const double value = measure(premise).value_or(none);
    return {value, value};
}

/// A premise can change only near its threshold. Twice the margin leaves room for round-off.
ValueRange PremiseJudge::steady_range(const Premise& premise) const {
    constexpr ValueRange all;
    constexpr ValueRange nothing{all.high, all.low};
    const ValueRange now = reading(premise);
    const auto* threshold = std::get_if<double>(&premise.value);
    if (threshold == nullptr) {
        return std::isnan(now.low) ? nothing : ValueRange{now.low - 0.5, now.high + 0.5};
    }
    const double middle = premise.is_on_time() ? std::trunc(*threshold) : *threshold;
    const double reach = premise.is_on_time() ? 0.0 : 2.0 * margin(premise);
    const ValueRange below{all.low, middle - reach};
    const ValueRange above{middle + reach, all.high};
    return below.surrounds(now) ? below : above.surrounds(now) ? above : nothing;
}

std::pair<Seconds, Seconds> PremiseJudge::span_for(const Premise& premise) const {
    const Seconds first = state_.time - span_ + 1;
    if (premise.attribute == Attribute::time_of_day) {
        return {model_.times.time_of_day(first), model_.times.time_of_day(state_.time)};
    }
    return {first, state_.time};
}

/// A time is "equal" if it fell within the span just ended.
bool PremiseJudge::time_holds(const Premise& premise, Seconds time) const {
    const auto [first, now] = span_for(premise);
    const bool passed = now < first ? time >= first || time <= now : time >= first && time <= now;
    switch (premise.relation) {
    case Relation::equal: return passed;
    case Relation::unequal: return !passed;
    case Relation::at_most: return now <= time;
    case Relation::at_least: return now >= time;
    case Relation::below: return now < time;
    case Relation::above: break;
    }
    return now > time;
}

/// Whether a level is only passing through the margin of `>=` or `<=`, and will be beyond it at
/// the next rule step. The rule then waits for that step, which keeps EPANET's timing. A level
/// that is equal but for round-off does not wait.
bool PremiseJudge::is_crossing(const Premise& premise, double excess, double slack) const {
    constexpr double round_off = 1e-3;  // Of the margin.
    const bool rises = premise.relation == Relation::at_least;
    const bool is_level = premise.attribute == Attribute::level ||
                          premise.attribute == Attribute::head ||
                          premise.attribute == Attribute::pressure;
    if (std::abs(excess) >= slack || std::abs(excess) <= round_off * slack || !is_level ||
        !(rises || premise.relation == Relation::at_most)) {
        return false;
    }
    const Index node = premise.element;
    const TankModel* tank = model_.tank_at(node);
    if (tank == nullptr) {
        return false;
    }
    const TankShape& shape = tank->shape;
    const double gain = state_.outflow[node] * static_cast<double>(model_.times.rule_step);
    const double next = std::clamp(shape.head_at(shape.volume_at(state_.head[node]) + gain),
                                   shape.min_head, shape.max_head);
    return (rises ? 1.0 : -1.0) * (next - state_.head[node]) >= 2.0 * slack;
}

double PremiseJudge::margin(const Premise& premise) const {
    const bool in_seconds =
        premise.attribute == Attribute::fill_time || premise.attribute == Attribute::drain_time;
    return in_seconds ? rule_tolerance
                      : premise_unit(units_, model_.network, premise).to_si(rule_tolerance);
}

std::optional<LinkStatus> PremiseJudge::status_for(const Premise& premise) const {
    if (premise.subject != Premise::Subject::link) {
        return std::nullopt;
    }
    return simplified(position_in(model_.network, state_, premise.element).status);
}

std::optional<double> PremiseJudge::measure(const Premise& premise) const {
    const Index at = premise.element;
    switch (premise.attribute) {
    case Attribute::demand:
        return premise.subject == Premise::Subject::system ? system_demand_ : state_.outflow[at];
    case Attribute::head: return state_.head[at];
    case Attribute::level:
    case Attribute::pressure: return model_.pressure(state_, at);
    case Attribute::flow: return std::abs(state_.flow[at]);
    case Attribute::setting: {
        const Pipe* pipe = model_.network.links[at].pipe();
        return pipe != nullptr ? pipe->roughness : state_.setting[at];
    }
    case Attribute::fill_time: return time_to_limit(at, true);
    case Attribute::drain_time: return time_to_limit(at, false);
    default: return std::nullopt;
    }
}

std::optional<double> PremiseJudge::time_to_limit(Index node, bool filling) const {
    const TankModel* tank = model_.tank_at(node);
    const double inflow = state_.outflow[node];
    if (tank == nullptr || (filling ? inflow : -inflow) <= epanet::tiny_flow) {
        return std::nullopt;
    }
    const double limit = filling ? tank->shape.max_volume : tank->shape.min_volume;
    return (limit - state_.volume[node - model_.junctions]) / inflow;
}

}  // namespace caudal
