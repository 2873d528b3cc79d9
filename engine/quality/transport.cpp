#include "engine/quality/transport.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "engine/model/tank_shape.hpp"

namespace caudal {
namespace {

constexpr Index late = std::numeric_limits<Index>::max();
constexpr std::size_t fetch_ahead = 8;  // Links.

std::vector<Index> dosed_nodes(const Network& network) {
    std::vector<Index> nodes;
    for (Index node = 0; node < network.nodes.size(); ++node) {
        if (network.quality.analysis == QualityAnalysis::chemical && network.nodes[node].source) {
            nodes.push_back(node);
        }
    }
    return nodes;
}

}  // namespace

Transport::Transport(const Network& network, bool reacts)
    : network_{network},
      junctions_{network.junction_count()},
      tolerance_{network.quality.tolerance},
      order_{network},
      flows_{network},
      stops_(network.nodes.size()),
      outflow_(network.nodes.size()),
      doses_(network.nodes.size()),
      released_(network.nodes.size()) {
    if (network.quality.analysis == QualityAnalysis::trace) {
        traced_ = network.quality.trace_node;
    }
    for (const Node& node : std::span{network.nodes}.subspan(junctions_)) {
        tanks_.push_back(node.storage() != nullptr
                             ? std::optional{TankMixing{network, node, reacts}}
                             : std::nullopt);
        capacity_ += node.storage() != nullptr ? TankShape{network, node}.max_volume : 0.0;
    }
    for (Index link = 0; link < network.links.size(); ++link) {
        capacity_ += order_.volume(link);
    }
}

void Transport::set_flows(const State& hydraulics, QualityState& state) {
    flows_.read(hydraulics, order_, state.time);
    for (Index link = 0; link < state.direction.size(); ++link) {
        const Direction before = state.direction[link];
        const Direction now = flows_.direction(link);
        if (now != before) {
            // Stagnant water lies as for a forward flow.
            if (now == Direction::backward || before == Direction::backward) {
                state.water[link].reverse();
            }
            state.direction[link] = now;
            is_sorted_ = false;
        }
    }
    if (!is_sorted_) {
        order_.sort(state.direction);
        is_sorted_ = true;
    }
    list_feeds(hydraulics, state);
}

/// A counting sort of the links that flow, by the position of their downstream nodes.
void Transport::list_feeds(const State& hydraulics, const QualityState& state) {
    for (Index node = 0; node < stops_.size(); ++node) {
        const double outflow = node < junctions_ ? hydraulics.outflow[node] : 0.0;
        const double supply = flows_.supply(node, outflow);
        const double demand = outflow + supply;
        stops_[order_.position(node)] = {
            .node = node, .demand = demand, .supply = supply, .is_plain = only_mixes(node, supply)};
        outflow_[node] = std::max(demand, 0.0);
    }
    const auto for_each_flow = [&](auto visit) {
        for (Index link = 0; link < state.direction.size(); ++link) {
            if (const double flow = flows_.through(link); flow > 0.0) {
                const Direction direction = state.direction[link];
                visit(Feed{link, order_.upstream(link, direction), flow},
                      order_.position(order_.downstream(link, direction)));
            }
        }
    };
    for_each_flow([this](const Feed& /*feed*/, Index stop) { ++stops_[stop].feeds_end; });
    Index count = 0;
    for (NodeVisit& stop : stops_) {
        count += std::exchange(stop.feeds_end, count);
    }
    feeds_.resize(count);
    late_feeds_.clear();
    for_each_flow([this](Feed feed, Index stop) {
        outflow_[feed.upstream] += feed.flow;
        if (order_.position(feed.upstream) > stop) {
            late_feeds_.push_back(feed);
            feed.upstream = late;
        }
        feeds_[stops_[stop].feeds_end++] = feed;
    });
}

/// Whether the node is plain while it has no dose.
bool Transport::only_mixes(Index node, double supply) const {
    return node < junctions_ && supply == 0.0 && node != traced_;
}

void Transport::set_sources(std::int64_t period) {
    if (!sources_) {
        sources_ = dosed_nodes(network_);
    }
    for (const Index node : *sources_) {
        const QualitySource source = network_.nodes[node].source.value_or(QualitySource{});
        const double unit = source.kind == SourceKind::mass ? minute * litres_per_cubic_metre : 1.0;
        doses_[node] = {source.kind,
                        source.strength * network_.factor(source.pattern, period) / unit};
        NodeVisit& stop = stops_[order_.position(node)];
        stop.is_plain = doses_[node].strength == 0.0 && only_mixes(node, stop.supply);
    }
}

/// The link at which a loop is entered gives before it takes. What it cannot give is made up, so
/// that must be slight beside all the water that there is.
void Transport::carry(QualityState& state, const Kinetics& kinetics, double seconds) {
    constexpr double slight_share = 2e-5;
    constexpr double most_parts = 100.0;
    double parts = 1.0;
    for (const Feed& feed : late_feeds_) {
        const double held = order_.volume(feed.link) + slight_share * capacity_;
        parts = std::max(parts, std::min(std::ceil(feed.flow * seconds / held), most_parts));
    }
    for (int part = 0; part < static_cast<int>(parts); ++part) {
        sweep(state, kinetics, seconds / parts);
    }
}

void Transport::sweep(QualityState& state, const Kinetics& kinetics, double seconds) {
    // Held apart from their vectors, which the compiler would read again after every store.
    const std::span<const Feed> feeds = feeds_;
    const std::span<SegmentQueue> links = state.water;
    const std::span<double> quality = state.quality;
    const std::span<double> released = released_;
    const double tolerance = tolerance_;
    const double ageing = state.ageing;
    double consumed = 0.0;
    Index next = 0;
    for (const NodeVisit& stop : stops_) {
        Parcel inflow;
        for (; next < stop.feeds_end; ++next) {
            // In flow order, links lie anywhere in memory. Fetch each, and then its oldest water.
            if (next + 2 * fetch_ahead < feeds.size()) {
                __builtin_prefetch(&links[feeds[next + 2 * fetch_ahead].link]);
                __builtin_prefetch(&links[feeds[next + fetch_ahead].link].oldest());
            }
            const Feed& feed = feeds[next];
            const double volume = feed.flow * seconds;
            SegmentQueue& water = links[feed.link];
            Parcel leaving;
            if (feed.upstream == late) {
                leaving = water.take_oldest(volume);
                state.link_volume += volume - leaving.volume;
            } else {
                leaving = water.displace({volume, released[feed.upstream] - ageing}, tolerance);
            }
            inflow.add(leaving.raised_by(ageing));
        }
        if (stop.is_plain && inflow.volume > 0.0) {
            const double mixed = inflow.mass / inflow.volume;
            released[stop.node] = quality[stop.node] = mixed;
            consumed += stop.demand * mixed;
        } else {
            released[stop.node] = serve(state, kinetics, stop, inflow, seconds);
        }
    }
    for (const Feed& feed : late_feeds_) {
        links[feed.link].add({feed.flow * seconds, released[feed.upstream] - ageing}, tolerance);
    }
    state.balance.outflow += consumed * seconds * litres_per_cubic_metre;
}

/// A flow that takes years to cross a pipe would add a segment in every step. Merging them moves a
/// front by a thousandth of the pipe at most.
void Transport::tidy_slow_pipes(QualityState& state) const {
    for (const Feed& feed : feeds_) {
        if (feed.flow < stagnant_flow) {
            state.water[feed.link].merge_slivers(1e-3);
        }
    }
}

/// Mixes the water at any kind of node, and returns the quality that leaves it.
double Transport::serve(QualityState& state, const Kinetics& kinetics, const NodeVisit& stop,
                        Parcel inflow, double seconds) {
    const Index node = stop.node;
    const double outflow = outflow_[node] * seconds;
    double& quality = state.quality[node];
    const bool is_junction = node < junctions_;
    const bool is_reservoir = !is_junction && !tanks_[node - junctions_];
    double lost = 0.0;
    if (is_junction) {
        inflow.volume += stop.supply * seconds;
        if (inflow.volume > 0.0) {
            quality = inflow.mass / inflow.volume;
        } else if (kinetics.is_active()) {
            quality = still_quality(state, kinetics, node, seconds);
        }
        if (inflow.volume == 0.0 && outflow_[node] < certain_flow && node != traced_) {
            return quality;  // Nothing enters, so what seems to leave is round-off.
        }
    } else if (const std::optional<TankMixing>& tank = tanks_[node - junctions_]) {
        const auto outcome = tank->exchange(state.tanks[node - junctions_], inflow, outflow);
        quality = outcome.quality;
        lost = outcome.spilled;
    } else {
        lost = inflow.mass;
    }

    const double added = boost(stop, quality);
    // A source at a reservoir takes the place of its quality. One at a tank doses the outflow.
    const double leaving = is_reservoir && added != 0.0 ? added : quality + added;
    if (is_junction || is_reservoir || node == traced_) {
        quality = leaving;
    }
    const double litres = outflow * litres_per_cubic_metre;
    if (node != traced_) {
        state.source_mass[node] += added * litres;
        state.totals.source += added * litres;
    }
    lost += stop.demand * seconds * leaving;
    state.balance.inflow += (is_reservoir ? leaving : added) * litres;
    state.balance.outflow += lost * litres_per_cubic_metre;
    return leaving;
}

/// The mean quality at the near ends of the node's pipes. If no link there holds water, the
/// junction's own water reacts.
double Transport::still_quality(const QualityState& state, const Kinetics& kinetics, Index node,
                                double seconds) const {
    Parcel ends;
    for (const auto [link, neighbour] : order_.adjacency().at(node)) {
        const SegmentQueue& water = state.water[link];
        if (order_.volume(link) > 0.0) {
            const bool enters = order_.downstream(link, state.direction[link]) == node;
            ends.add(Segment{1.0, (enters ? water.oldest() : water.newest()).quality});
        }
    }
    return ends.volume > 0.0 ? ends.mass / ends.volume + state.ageing
                             : kinetics.after_standing(node, state.quality[node], seconds);
}

/// What the node's source adds to the quality of all that leaves it.
double Transport::boost(const NodeVisit& stop, double quality) const {
    if (stop.node == traced_) {
        return traced_percent - quality;
    }
    const Dose& dose = doses_[stop.node];
    const double outflow = outflow_[stop.node];
    if (dose.kind == SourceKind::concentration && stop.node < junctions_) {
        // However little a well gives, its water is not clean.
        return stop.supply > 0.0 ? dose.strength * stop.supply / std::max(outflow, stop.supply)
                                 : 0.0;
    }
    if (dose.strength == 0.0 || outflow <= stagnant_flow) {
        return 0.0;
    }
    switch (dose.kind) {
    case SourceKind::concentration: return dose.strength;
    case SourceKind::mass: return dose.strength / outflow;
    case SourceKind::setpoint: return std::max(dose.strength - quality, 0.0);
    case SourceKind::flow_paced: break;
    }
    return dose.strength;
}

}  // namespace caudal
