#include "engine/surge/peak_watch.hpp"

#include "engine/surge/curves.hpp"
#include "engine/surge/envelopes.hpp"
#include "engine/surge/refusal.hpp"
#include "engine/surge/shut_in.hpp"

namespace caudal::surge {
namespace {

constexpr std::size_t snapshots_per_doubling = 4;
constexpr std::size_t snapshots_per_quarter = 2 * snapshots_per_doubling;
/// s. In less, a slow drift could pass for rest.
constexpr double shortest_watch = 10.0;
constexpr double longest_watch = 3600.0;  // s
constexpr double negligible_head = 1e-3;  // m
constexpr double negligible_flow = 1e-6;  // m3/s

/// Two periods of a pipe that is shut at one end, and two strokes of any regulating valve.
double least_watch(const SurgeOptions& options, double crossing) {
    double time = std::max(shortest_watch, 8.0 * crossing);
    for (const Regulation& valve : options.regulation) {
        time = std::max(time, 2.0 * valve.stroke_time);
    }
    return time;
}

}  // namespace

PeakWatch::PeakWatch(const System& system, const SurgeOptions& options, double crossing,
                     double patience)
    : system_{system},
      options_{options},
      least_water_(system.protections.size(), unbounded),
      water_(system.protections.size(), {unbounded, -unbounded}),
      events_end_{end_of_events(options)} {
    const double least = least_watch(options, crossing);
    next_age_ = least / 4.0;
    earliest_end_ = std::max(events_end_ + least, options.duration);
    latest_end_ = std::max(events_end_ + std::max(4.0 * least, std::min(patience, longest_watch)),
                           2.0 * options.duration);
    for (Index link = 0; link < system.links.size(); ++link) {
        if (system.links[link].fit.treatment != Treatment::left_out) {
            links_.push_back(link);
            present_flows_.push_back(&system.flow_in(link));
            flows_.push_back({system.flow_in(link), system.flow_in(link)});
        }
    }
}

void PeakWatch::observe(double time) {
    for (std::size_t at = 0; at < links_.size(); ++at) {
        const double flow = *present_flows_[at];
        flows_[at] = {std::min(flows_[at].low, flow), std::max(flows_[at].high, flow)};
    }
    for (std::size_t at = 0; time >= events_end_ && at < water_.size(); ++at) {
        const double water = -system_.protections[at]->low * system_.medium.time_step;
        water_[at] = {std::min(water_[at].low, water), std::max(water_[at].high, water)};
    }
    if (time >= events_end_ + next_age_) {
        next_age_ *= std::exp2(1.0 / snapshots_per_doubling);
        review(time);
    }
}

PeakWatch::Snapshot PeakWatch::snapshot(double time) const {
    SurgeSummary so_far;
    collect_envelopes(system_, options_, so_far);
    Snapshot now{{}, {}, so_far.max_head_change, water_, time};
    for (const PipeResult& pipe : so_far.pipes) {
        if (pipe.treatment != Treatment::left_out) {
            now.pipes.push_back({{pipe.lowest.pressure, pipe.highest.pressure},
                                 flows_[now.pipes.size()],
                                 pipe.fails() ? unbounded : pipe.margin.value_or(unbounded)});
        }
    }
    // A device bounds its flow in a step by the water, or the room, that it has left.
    const double step = system_.medium.time_step;
    for (const auto& device : system_.protections) {
        now.reserves.push_back({-device->low * step, device->high * step});
    }
    return now;
}

/// At the last chance, a drift counts only if it would soon use up a margin.
std::optional<Index> PeakWatch::widening_pipe(bool is_last_chance) const {
    const Snapshot& now = snapshots_.back();
    const Snapshot& then = snapshots_.front();
    const auto growth = [](HeadBand after, HeadBand before) {
        return std::max(after.high - before.high, before.low - after.low);
    };
    for (std::size_t at = 0; at < links_.size(); ++at) {
        const Index link = links_[at];
        const auto& [pressure, flow, margin] = now.pipes[at];
        const double notable = is_last_chance && options_.has_limits()
                                   ? margin / 4.0
                                   : std::min(0.01 * now.swing, margin / 8.0);
        // Joukowsky's a / (g A) turns a flow into the head that stopping it would give.
        const double impedance = system_.links[link].fit.wave_speed /
                                 (gravity * circle_area(system_.network.links[link].diameter()));
        const double notable_flow =
            std::max(0.05 * (flow.high - flow.low),
                     std::max({notable, 0.01 * now.swing, negligible_head}) / impedance);
        if (growth(pressure, then.pipes[at].pressure) > std::max(notable, negligible_head) ||
            growth(flow, then.pipes[at].flow) > notable_flow) {
            return link;
        }
    }
    return std::nullopt;
}

/// A steady drift widens the range of a store's water in step with the time, however slow it is.
/// At the last chance, only the later half of the watch counts.
bool PeakWatch::is_drifting(std::size_t device, bool is_last_chance) const {
    const Snapshot& now = snapshots_.back();
    const Snapshot& then = snapshots_[is_last_chance ? snapshots_per_doubling : 0];
    // A tank of the model fills and drains in ordinary service.
    const Index node = system_.protections[device]->from;
    const std::vector<Node>& nodes = system_.network.nodes;
    if (now.water[device].high == unbounded ||
        (node < nodes.size() && std::holds_alternative<Tank>(nodes[node].kind))) {
        return false;
    }
    const double range = now.water[device].high - now.water[device].low;
    const double growth = range - (then.water[device].high - then.water[device].low);
    return growth > std::max(0.05 * range, negligible_flow * (now.time - then.time));
}

/// A store that is running dry, or an air pocket that is closing, ends in a shock.
std::optional<Index> PeakWatch::busy_node(bool is_last_chance) const {
    constexpr double foresight = 20.0;  // Times the span over which the drift is measured.
    const auto runs_out = [](double left, double before) {
        return left > 0.0 && before < unbounded && left < foresight * (before - left);
    };
    for (std::size_t at = 0; at < system_.protections.size(); ++at) {
        const HeadBand now = snapshots_.back().reserves[at];
        const HeadBand then = snapshots_[snapshots_per_doubling].reserves[at];
        const Element* device = system_.protections[at].get();
        // A store that only swings about its mean is not running dry. A pocket is no store.
        const bool is_draining = now.low < least_water_[at] && runs_out(now.low, then.low);
        const bool is_closing = now.low == unbounded && runs_out(now.high, then.high);
        if (device->has_move_pending() || is_draining || is_closing ||
            is_drifting(at, is_last_chance)) {
            return device->from;
        }
    }
    for (const auto& element : system_.link_elements) {
        if (element->has_move_pending()) {
            return system_.network.links[element->link].to;
        }
    }
    return std::nullopt;
}

void PeakWatch::review(double time) {
    snapshots_.push_back(snapshot(time));
    if (snapshots_.size() <= snapshots_per_quarter) {
        return;
    }
    const Network& network = system_.network;
    const bool is_last_chance = time >= latest_end_;
    if (snapshots_.size() > snapshots_per_quarter + 1) {
        snapshots_.erase(snapshots_.begin());
    }
    for (std::size_t at = 0; at < least_water_.size(); ++at) {
        for (std::size_t earlier = 0; earlier <= snapshots_per_doubling; ++earlier) {
            least_water_[at] = std::min(least_water_[at], snapshots_[earlier].reserves[at].low);
        }
    }
    doubt_ = shut_in_inflow(system_);
    is_over_ = doubt_ || is_last_chance;
    if (doubt_) {
        return;
    }
    if (const auto link = widening_pipe(is_last_chance)) {
        doubt_ = {Code::untested,
                  fmt::format("pipe {} has not settled after {:.0f} s, so the worst may be still "
                              "to come; give a longer duration",
                              network.links[*link].id, time),
                  ElementRef::link(*link)};
    } else if (const auto node = busy_node(is_last_chance)) {
        doubt_ = {Code::untested,
                  fmt::format("a valve or device at {} has not come to rest after {:.0f} s, so "
                              "the worst may be still to come; give a longer duration",
                              network.nodes[*node].id, time),
                  ElementRef::node(*node)};
    }
    is_over_ = is_last_chance || (!doubt_ && time >= options_.duration);
}

}  // namespace caudal::surge
