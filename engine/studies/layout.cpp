#include "engine/studies/layout.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "solvers/disjoint_sets.hpp"

namespace caudal::design {
namespace {

/// m. Longer pipes are taken to leave the pump house.
constexpr double longest_header = 60.0;

/// Joins the junctions that share a manifold.
DisjointSets headers_of(const Network& network) {
    const Index junctions = network.junction_count();
    DisjointSets headers{count_of(network.nodes)};
    for (const Link& link : network.links) {
        const bool is_short = link.pipe() == nullptr || link.pipe()->length <= longest_header;
        const bool is_bypass = link.initial_status == LinkStatus::closed;
        if (link.pump() == nullptr && is_short && !is_bypass && link.from < junctions &&
            link.to < junctions) {
            headers.join(link.from, link.to);
        }
    }
    return headers;
}

/// It ends at any node with a third link, so it can come upon no link of its own but the last.
std::vector<Index> unbranched_line(const Network& network, const Topology& topology, Index node) {
    std::vector<Index> line;
    while (node < topology.junctions && !draws_water(network.nodes[node])) {
        std::vector<Adjacency::Incidence> onward;
        for (const auto& at : topology.adjacency.at(node)) {
            if (network.links[at.edge].pump() == nullptr &&
                (line.empty() || at.edge != line.back())) {
                onward.push_back(at);
            }
        }
        if (onward.size() != 1) {
            break;
        }
        line.push_back(onward.front().edge);
        node = onward.front().neighbour;
    }
    return line;
}

/// Whether a link leads only to a dead end that draws nothing, as to a vessel or a relief valve.
bool is_stub(const Network& network, const Topology& topology, Adjacency::Incidence way) {
    while (way.neighbour < topology.junctions && !draws_water(network.nodes[way.neighbour]) &&
           network.links[way.edge].pump() == nullptr) {
        const auto links = topology.adjacency.at(way.neighbour);
        if (links.size() != 2) {
            return links.size() == 1;
        }
        way = links[0].edge == way.edge ? links[1] : links[0];
    }
    return false;
}

std::optional<Role> role_of_tag(std::string tag) {
    std::ranges::transform(tag, tag.begin(), [](char c) {
        return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    });
    const auto found = std::ranges::find(role_names, tag);
    return found != role_names.end() ? std::optional{static_cast<Role>(found - role_names.begin())}
                                     : std::nullopt;
}

}  // namespace

bool draws_water(const Node& node) {
    const auto* junction = std::get_if<Junction>(&node.kind);
    return junction != nullptr &&
           (junction->emitter_coefficient > 0.0 ||
            std::ranges::any_of(junction->demands, [](const Demand& d) { return d.base > 0.0; }));
}

std::vector<Index> line_from(const Network& network, const Topology& topology, Index pump_end) {
    std::vector<Index> line;
    std::vector<bool> is_taken(network.links.size());
    std::vector<Index> nodes{pump_end};
    for (std::size_t next = 0; next < nodes.size(); ++next) {
        const Index node = nodes[next];
        if (draws_water(network.nodes[node])) {
            return unbranched_line(network, topology, pump_end);
        }
        for (const auto [link, neighbour] : topology.adjacency.at(node)) {
            const Link& data = network.links[link];
            if (node < topology.junctions && !is_taken[link] && data.pump() == nullptr &&
                data.initial_status != LinkStatus::closed) {
                is_taken[link] = true;
                line.push_back(link);
                nodes.push_back(neighbour);
            }
        }
    }
    return line;
}

std::vector<Index> own_line_from(const Network& network, const Topology& topology, Index pump_end) {
    std::vector<Index> line;
    for (Index node = pump_end; node < topology.junctions && !draws_water(network.nodes[node]);) {
        std::vector<Adjacency::Incidence> onward;
        for (const auto& at : topology.adjacency.at(node)) {
            const Link& link = network.links[at.edge];
            const bool is_behind = line.empty() ? link.pump() != nullptr : at.edge == line.back();
            const bool is_shut =
                link.pump() == nullptr && link.initial_status == LinkStatus::closed;
            if (!is_behind && !is_shut && !is_stub(network, topology, at)) {
                onward.push_back(at);
            }
        }
        if (onward.size() != 1 || network.links[onward.front().edge].pump() != nullptr) {
            break;
        }
        line.push_back(onward.front().edge);
        node = onward.front().neighbour;
    }
    return line;
}

std::vector<Role> roles_of(const Network& network, const Topology& topology, const Data& data) {
    std::vector<Role> roles(network.links.size(), Role::network);
    // Mains come last: the line between two pumps is the first one's main.
    for (const auto& [end, role] :
         {std::pair{&Link::from, Role::suction}, std::pair{&Link::to, Role::main}}) {
        for (const Link& pump : network.links) {
            if (pump.pump() != nullptr) {
                for (const Index link : line_from(network, topology, pump.*end)) {
                    roles[link] = role;
                }
            }
        }
    }
    for (Index link = 0; link < roles.size(); ++link) {
        roles[link] = data.pipe(link).role.value_or(
            role_of_tag(network.links[link].tag.str()).value_or(roles[link]));
    }
    return roles;
}

std::vector<Station> stations_of(const Network& network, const Data& data) {
    std::vector<Station> stations = data.stations;
    std::vector<Index> others;
    for (Index link = 0; link < network.links.size(); ++link) {
        const auto has_it = [link](const Station& station) {
            return std::ranges::find(station.pumps, link) != station.pumps.end();
        };
        if (network.links[link].pump() != nullptr && std::ranges::none_of(stations, has_it)) {
            others.push_back(link);
        }
    }
    DisjointSets headers = headers_of(network);
    DisjointSets together{count_of(others)};
    const Index junctions = network.junction_count();
    for (Index a = 0; a < others.size(); ++a) {
        for (Index b = 0; b < others.size(); ++b) {
            const Link& first = network.links[others[a]];
            const Link& second = network.links[others[b]];
            const Index outlet = headers.find(first.to);
            if (outlet == headers.find(second.to) ||
                (first.to < junctions && outlet == headers.find(second.from))) {
                together.join(a, b);
            }
        }
    }
    std::map<Index, std::size_t> place;
    for (Index at = 0; at < others.size(); ++at) {
        const auto [entry, is_new] = place.try_emplace(together.find(at), stations.size());
        if (is_new) {
            stations.emplace_back();
        }
        stations[entry->second].pumps.push_back(others[at]);
    }
    for (Station& station : stations) {
        const bool is_named = !station.name.empty();
        for (std::size_t at = 0; !is_named && at < station.pumps.size(); ++at) {
            station.name += (at > 0 ? ", " : "") + network.links[station.pumps[at]].id;
        }
    }
    return stations;
}

std::vector<std::vector<Index>> stages_of(const Network& network, const std::vector<Index>& pumps) {
    DisjointSets headers = headers_of(network);
    const auto feeds = [&](Index first, Index second) {
        const Index outlet = headers.find(network.links[first].to);
        return outlet == headers.find(network.links[second].from) &&
               outlet != headers.find(network.links[first].from) &&
               outlet != headers.find(network.links[second].to);
    };
    std::vector<std::vector<Index>> stages;
    for (std::vector<Index> left = pumps; !left.empty();) {
        std::vector<Index> stage;
        std::vector<Index> later;
        for (const Index pump : left) {
            const bool is_fed = std::ranges::any_of(left, [&](Index p) { return feeds(p, pump); });
            (is_fed ? later : stage).push_back(pump);
        }
        if (stage.empty()) {  // A ring.
            stage.swap(later);
        }
        stages.push_back(std::move(stage));
        left = std::move(later);
    }
    return stages;
}

std::vector<Index> surfaces_from(const Network& network, const Topology& topology, Index node) {
    if (node >= topology.junctions) {
        return {node};
    }
    std::vector<Index> surfaces;
    const auto is_open = [&](Index link) {
        return network.links[link].pump() == nullptr &&
               network.links[link].initial_status != LinkStatus::closed;
    };
    const auto stays_inside = [&](Index link) {
        return is_open(link) &&
               std::max(topology.from[link], topology.to[link]) < topology.junctions;
    };
    for (const Index junction : topology.reach(node, stays_inside)) {
        for (const auto [link, neighbour] : topology.adjacency.at(junction)) {
            if (neighbour >= topology.junctions && is_open(link) &&
                std::ranges::find(surfaces, neighbour) == surfaces.end()) {
                surfaces.push_back(neighbour);
            }
        }
    }
    return surfaces;
}

std::vector<Area> areas_of(const Network& network, const Fire& fire) {
    if (!fire.areas.empty()) {
        return fire.areas;
    }
    Area area;
    for (Index node = 0; node < network.nodes.size(); ++node) {
        if (draws_water(network.nodes[node])) {
            const bool sprays =
                std::get<Junction>(network.nodes[node].kind).emitter_coefficient > 0;
            (sprays ? area.sprinklers : area.nodes).push_back(node);
        }
    }
    return {area};
}

void warn_of_stray_emitters(const Network& network, const Fire& fire, Diagnostics& diagnostics) {
    std::vector<Index> stray = areas_of(network, {}).front().sprinklers;
    for (const Area& area : areas_of(network, fire)) {
        for (const std::vector<Index>* nodes : {&area.sprinklers, &area.hoses, &area.nodes}) {
            std::erase_if(stray, [&](Index node) { return std::ranges::count(*nodes, node) > 0; });
        }
    }
    if (!stray.empty()) {
        diagnostics.push_back(
            {Code::assumed_value,
             fmt::format("emitters that are in no area are always open: {} in all, first at {}",
                         stray.size(), network.nodes[stray.front()].id),
             ElementRef::node(stray.front())});
    }
}

}  // namespace caudal::design
