// Where the map and the tables disagree. The map's unit is unknown, so it is measured against
// itself.

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/doctor/checks.hpp"
#include "solvers/disjoint_sets.hpp"

namespace caudal::doctor {
namespace {

double distance_between(Point a, Point b) {
    return std::hypot(a.x - b.x, a.y - b.y);
}

/// In map units. Zero if an end has no place.
double drawn_length(const Network& network, const Link& link) {
    const std::optional<Point>& from = network.nodes[link.from].position;
    const std::optional<Point>& to = network.nodes[link.to].position;
    if (!from || !to) {
        return 0.0;
    }
    double length = 0.0;
    Point last = *from;
    for (const Point vertex : link.vertices) {
        length += distance_between(std::exchange(last, vertex), vertex);
    }
    return length + distance_between(last, *to);
}

struct DrawnPipes {
    std::vector<Index> links;
    std::vector<double> lengths;  ///< In map units.
};

/// A map to scale gives every pipe the same ratio of length to drawn length. On a sketch the ratios
/// scatter, and only one that is far outside the scatter tells anything.
void check_lengths(Casebook& book, const DrawnPipes& drawn) {
    constexpr std::size_t fewest_pipes = 6;
    constexpr double least_difference = 20.0;  // m. Stations are drawn larger than life.
    constexpr double deviations = 5.0;         // Median ones: 3.4 sigma of a normal scatter.
    if (drawn.links.size() < fewest_pipes) {
        return;
    }
    std::vector<double> log_ratios;
    log_ratios.reserve(drawn.links.size());
    for (std::size_t at = 0; at < drawn.links.size(); ++at) {
        log_ratios.push_back(
            std::log(book.network.links[drawn.links[at]].pipe()->length / drawn.lengths[at]));
    }
    const double log_scale = quantile(log_ratios, 0.5);
    for (double& ratio : log_ratios) {
        ratio = std::abs(ratio - log_scale);
    }
    const double scatter = quantile(log_ratios, 0.5);
    const double limit = std::max(std::log(3.0), deviations * scatter);
    std::vector<std::size_t> odd;
    for (std::size_t at = 0; at < drawn.links.size(); ++at) {
        if (log_ratios[at] > limit) {
            odd.push_back(at);
        }
    }
    // On a sketch, or where many pipes are off, it is more likely the map that is wrong.
    const bool is_to_scale =
        scatter < 0.1 && 50 * odd.size() <= std::max<std::size_t>(drawn.links.size(), 50);
    std::ranges::stable_sort(odd, std::greater{}, [&](std::size_t at) { return log_ratios[at]; });
    for (const std::size_t at : odd) {
        const Index link = drawn.links[at];
        const double length = book.network.links[link].pipe()->length;
        const double on_map = std::exp(log_scale) * drawn.lengths[at];
        if (std::abs(length - on_map) > least_difference) {
            book.add(Mistake::length_off_map, is_to_scale ? Concern::doubtful : Concern::note,
                     {ModelPart::link(link)},
                     fmt::format("{} is {} long, but {} at the scale of the rest of the map",
                                 book.link_name(link), in_unit(length, book.units.length),
                                 in_unit(on_map, book.units.length)),
                     "check its length, its end nodes and their coordinates");
        }
    }
}

/// The nodes, sorted into square cells.
class NodeGrid {
public:
    NodeGrid(const Network& network, double side) : side_{side} {
        for (Index at = 0; at < network.nodes.size(); ++at) {
            if (const std::optional<Point>& place = network.nodes[at].position) {
                nodes_.emplace_back(cell_of(*place), at);
            }
        }
        std::ranges::sort(nodes_);
    }

    /// Those within a side of the place, and some further off. Of a heap, only the first few.
    [[nodiscard]] std::vector<Index> near(Point place) const {
        constexpr std::size_t most = 48;
        const auto [x, y] = cell_of(place);
        std::vector<Index> found;
        for (const double column : {x - 1.0, x, x + 1.0}) {
            auto each =
                std::ranges::lower_bound(nodes_, std::pair{GridCell{column, y - 1.0}, Index{}});
            for (; each != nodes_.end() && each->first <= GridCell{column, y + 1.0} &&
                   found.size() < most;
                 ++each) {
                found.push_back(each->second);
            }
        }
        return found;
    }

private:
    using GridCell = std::pair<double, double>;  ///< Whole numbers, of any size.

    [[nodiscard]] GridCell cell_of(Point place) const {
        return {std::floor(place.x / side_), std::floor(place.y / side_)};
    }

    double side_;
    std::vector<std::pair<GridCell, Index>> nodes_;
};

/// Whether a path of so many links, or fewer, joins two nodes.
bool is_within_links(const Adjacency& adjacency, Index from, Index to, int links) {
    constexpr std::size_t most_looked_at = 8;  // Keeps the time linear at a hub.
    const auto next = adjacency.at(from);
    return from == to ||
           (links > 0 && std::ranges::any_of(next.first(std::min(next.size(), most_looked_at)),
                                             [&](const Adjacency::Incidence& each) {
                                                 return is_within_links(adjacency, each.neighbour,
                                                                        to, links - 1);
                                             }));
}

/// By node: whether it lies in a part of the network that has a demand and no source.
std::vector<bool> stranded_nodes(const Casebook& book) {
    const Network& network = book.network;
    DisjointSets parts{count_of(network.nodes)};
    for (const Link& link : network.links) {
        parts.join(link.from, link.to);
    }
    std::vector<bool> is_fed(network.nodes.size());
    std::vector<bool> is_drawn_from(network.nodes.size());
    for (Index at = 0; at < network.nodes.size(); ++at) {
        const auto* junction = std::get_if<Junction>(&network.nodes[at].kind);
        const double demand = junction != nullptr ? book.census.mean_demand(*junction) : -1.0;
        if (demand != 0.0) {
            (demand < 0.0 ? is_fed : is_drawn_from)[parts.find(at)] = true;
        }
    }
    std::vector<bool> is_stranded(network.nodes.size());
    for (Index at = 0; at < network.nodes.size(); ++at) {
        is_stranded[at] = is_drawn_from[parts.find(at)] && !is_fed[parts.find(at)];
    }
    return is_stranded;
}

/// Dead ends that all but touch a node that they are not joined to: within a fiftieth of the usual
/// drawn length of a pipe, or a little more at the end of a long one.
void check_loose_ends(Casebook& book, double usual_length) {
    const double reach = 0.05 * usual_length;
    const Network& network = book.network;
    const Adjacency& adjacency = book.adjacency();
    const NodeGrid grid{network, reach};
    const std::vector<bool> is_stranded = stranded_nodes(book);
    const Index junctions = network.junction_count();
    for (Index end = 0; end < junctions; ++end) {
        const std::optional<Point>& place = network.nodes[end].position;
        if (!place || adjacency.at(end).size() != 1 ||
            book.has(Mistake::unjoined_ends, ModelPart::node(end))) {
            continue;
        }
        // A stub as short as the gap, such as a hydrant's, was drawn to end where it does.
        const double stub = drawn_length(network, network.links[adjacency.at(end).front().edge]);
        double gap = std::min(std::clamp(stub / 100.0, 0.02 * usual_length, reach), stub / 4.0);
        std::optional<Index> nearest;
        for (const Index other : grid.near(*place)) {
            const double distance =
                distance_between(*place, network.nodes[other].position.value_or(*place));
            // The nodes of one chamber are a few short links apart.
            const int same_place = distance > stub / 50.0 ? 3 : 1;
            if (distance < gap && !is_within_links(adjacency, end, other, same_place)) {
                gap = distance;
                nearest = other;
            }
        }
        if (nearest) {
            book.add(Mistake::unjoined_ends, serious_if(is_stranded[end] != is_stranded[*nearest]),
                     {ModelPart::node(end), ModelPart::node(*nearest)},
                     fmt::format("{} is a dead end that lies {} from {} on the map, and is not "
                                 "joined to it",
                                 book.node_name(end), in_unit(gap), book.node_name(*nearest)),
                     "merge the two nodes, unless a closed valve parts them");
        }
    }
}

}  // namespace

bool check_map(Casebook& book) {
    DrawnPipes drawn;
    for (Index at = 0; at < book.network.links.size(); ++at) {
        const Link& link = book.network.links[at];
        const double length = link.pipe() != nullptr ? drawn_length(book.network, link) : 0.0;
        if (std::isnormal(length)) {
            drawn.links.push_back(at);
            drawn.lengths.push_back(length);
        }
    }
    if (drawn.links.empty()) {
        return false;
    }

    check_lengths(book, drawn);
    check_loose_ends(book, quantile(drawn.lengths, 0.5));
    return true;
}

}  // namespace caudal::doctor
