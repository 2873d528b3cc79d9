#include "engine/studies/check/at_rest.hpp"

#include "engine/studies/layout.hpp"
#include "engine/studies/steady.hpp"

namespace caudal::check {
namespace {

/// m3/s at each consumer. With none at all, check valves and PRVs would have no side to take.
constexpr double trickle = 1e-8;

void bring_to_rest(const Network& network, const design::Data& data, Network& frozen) {
    for (Index at = 0; at < network.nodes.size(); ++at) {
        const Node& node = network.nodes[at];
        if (std::holds_alternative<Junction>(node.kind)) {
            frozen.nodes[at].kind = Junction{{{design::draws_water(node) ? trickle : 0.0, {}, {}}}};
        } else if (node.storage() != nullptr) {
            Tank full = *node.storage();  // A full tank takes no water from a higher one.
            full.initial_level = full.max_level;
            full.can_overflow = false;
            frozen.nodes[at].kind = full;
            frozen.nodes[at].elevation = node.elevation;
        } else if (const auto range = data.levels.find(at); range != data.levels.end()) {
            frozen.nodes[at].elevation = range->second.highest;
        }
    }
    for (Link& link : frozen.links) {
        if (auto* pipe = std::get_if<Pipe>(&link.kind)) {
            pipe->leak_area = pipe->leak_expansion = 0.0;
        } else if (link.pump() != nullptr) {
            link.initial_status = LinkStatus::closed;
        }
    }
    frozen.hydraulics.pressure_driven.enabled = false;
    frozen.convergence.head_error_limit = 1e-2;
}

/// By node: whether a tank or a reservoir holds its head, over links that can let water reach it.
std::vector<bool> under_pressure(const Network& network, const Topology& topology) {
    std::vector<bool> is_reached(network.nodes.size());
    std::vector<Index> nodes;
    for (Index node = topology.junctions; node < topology.nodes; ++node) {
        is_reached[node] = true;
        nodes.push_back(node);
    }
    for (std::size_t next = 0; next < nodes.size(); ++next) {
        for (const auto [at, neighbour] : topology.adjacency.at(nodes[next])) {
            const Link& link = network.links[at];
            const bool regulates = link.initial_status == LinkStatus::active &&
                                   (link.is_valve(ValveType::prv) || link.is_valve(ValveType::psv));
            const bool is_one_way = link.is_check_valve() || link.pump() != nullptr || regulates;
            if (!is_reached[neighbour] && link.initial_status != LinkStatus::closed &&
                (!is_one_way || link.to == neighbour)) {
                is_reached[neighbour] = true;
                nodes.push_back(neighbour);
            }
        }
    }
    return is_reached;
}

/// Starts the pumps that would bring pressure to a consumer that has none.
void start_boosters(const Network& network, const Topology& topology, Network& frozen) {
    const std::vector<bool> before = under_pressure(frozen, topology);
    for (Link& link : frozen.links) {
        if (link.pump() == nullptr || link.initial_status != LinkStatus::closed ||
            before[link.to] || std::holds_alternative<ConstantPower>(link.pump()->characteristic)) {
            continue;
        }
        const auto is_dry = [&](Index at) {
            return !before[topology.from[at]] && !before[topology.to[at]];
        };
        for (const Index node : topology.reach(link.to, is_dry)) {
            if (design::draws_water(network.nodes[node])) {
                link.initial_status = LinkStatus::open;
            }
        }
    }
}

}  // namespace

std::vector<std::optional<double>> pressures_at_rest(const Network& network,
                                                     const design::Data& data) {
    std::vector<std::optional<double>> pressures(network.junction_count());
    std::optional<Network> frozen = design::frozen_at(network, data.start);
    if (!frozen) {
        return pressures;
    }
    const auto topology = std::make_shared<const Topology>(network);
    bring_to_rest(network, data, *frozen);
    start_boosters(network, *topology, *frozen);
    const std::vector<bool> is_reached = under_pressure(*frozen, *topology);
    const design::Steady rest{std::move(*frozen), topology};
    for (Index node = 0; node < pressures.size() && rest.is_solved(); ++node) {
        const bool is_served =
            rest.state().delivered_demand[node] == rest.state().required_demand[node];
        if (is_reached[node] && is_served) {
            pressures[node] = rest.model().pressure(rest.state(), node);
        }
    }
    return pressures;
}

}  // namespace caudal::check
