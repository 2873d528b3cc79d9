#include "io/svg/plan.hpp"

#include <algorithm>
#include <cmath>

#include "io/svg/canvas.hpp"
#include "solvers/adjacency.hpp"

namespace caudal::svg {
namespace {

using Places = std::vector<std::optional<Point>>;

struct PlanBounds {
    Point low{HUGE_VAL, HUGE_VAL};
    Point high{-HUGE_VAL, -HUGE_VAL};

    void include(Point point) {
        low = {std::min(low.x, point.x), std::min(low.y, point.y)};
        high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
    [[nodiscard]] double size() const { return std::max(high.x - low.x, high.y - low.y); }
};

PlanBounds bounds_of(const Places& places) {
    PlanBounds bounds;
    for (const auto& place : places) {
        if (place) {
            bounds.include(*place);
        }
    }
    return bounds;
}

Adjacency neighbours_in(const Network& network) {
    std::vector<Index> from;
    std::vector<Index> to;
    for (const Link& link : network.links) {
        from.push_back(link.from);
        to.push_back(link.to);
    }
    return {count_of(network.nodes), from, to};
}

/// x counts the links from a source, and each end of the tree has a row of its own.
Places tree_layout(const Network& network, const Adjacency& adjacency) {
    const Index count = count_of(network.nodes);
    Places places(count);
    std::vector<Index> parent(count);
    std::vector<double> rows(count);
    std::vector<double> next_row(count);
    double first_row = 0.0;
    for (Index turn = 0; turn < count; ++turn) {
        const Index root = (turn + network.junction_count()) % count;
        if (places[root]) {
            continue;
        }
        std::vector<Index> order{root};
        places[root] = Point{};
        for (std::size_t next = 0; next < order.size(); ++next) {
            for (const auto& at : adjacency.at(order[next])) {
                if (!places[at.neighbour]) {
                    places[at.neighbour] = Point{places[order[next]]->x + 1.0, 0.0};
                    parent[at.neighbour] = order[next];
                    order.push_back(at.neighbour);
                }
            }
        }
        std::for_each(order.rbegin(), order.rend(), [&](Index node) {
            rows[node] = std::max(rows[node], 1.0);
            rows[parent[node]] += node != root ? rows[node] : 0.0;
        });
        for (const Index node : order) {
            double& row = node == root ? first_row : next_row[parent[node]];
            next_row[node] = row;
            places[node]->y = -(row + rows[node] / 2.0);
            row += rows[node];
        }
    }
    const PlanBounds bounds = bounds_of(places);
    const double depth = std::max(bounds.high.x, 1.0);
    for (auto& place : places) {
        place->y *= std::min(0.6 * depth / first_row, 1.0);
    }
    return places;
}

void place_the_rest(const Adjacency& adjacency, Places& places) {
    const PlanBounds bounds = bounds_of(places);
    const double gap = bounds.size() / 60.0;
    std::vector<Index> order;
    for (Index node = 0; node < places.size(); ++node) {
        if (places[node]) {
            order.push_back(node);
        }
    }
    for (std::size_t next = 0; next < order.size(); ++next) {
        for (const auto& at : adjacency.at(order[next])) {
            if (!places[at.neighbour]) {
                const double angle = 2.4 * at.neighbour;  // The golden angle spreads them out.
                const Point beside = *places[order[next]];
                places[at.neighbour] =
                    Point{beside.x + gap * std::cos(angle), beside.y + gap * std::sin(angle)};
                order.push_back(at.neighbour);
            }
        }
    }
    for (auto& place : places) {
        place = place.value_or(bounds.low);
    }
}

/// Returns whether the model has no coordinates.
bool lay_out(const Network& network, Places& places) {
    for (const Node& node : network.nodes) {
        places.push_back(node.position);
    }
    const bool is_schematic = !(bounds_of(places).size() > 0.0);
    if (is_schematic) {
        places = tree_layout(network, neighbours_in(network));
    } else {
        place_the_rest(neighbours_in(network), places);
    }
    return is_schematic;
}

}  // namespace

std::vector<Point> places_of(const Network& network) {
    Places places;
    if (network.nodes.size() > 1) {
        lay_out(network, places);
    } else if (!network.nodes.empty()) {
        places.push_back(network.nodes.front().position);
    }
    std::vector<Point> points;
    points.reserve(places.size());
    for (const auto& place : places) {
        points.push_back(place.value_or(Point{}));
    }
    return points;
}

MapLayout plan_of(const Network& network) {
    MapLayout plan;
    Places places;
    std::size_t vertices = 0;
    plan.is_schematic = lay_out(network, places);
    PlanBounds bounds = bounds_of(places);
    for (const Link& link : network.links) {
        for (const Point& vertex : plan.is_schematic ? std::vector<Point>{} : link.vertices) {
            bounds.include(vertex);
            ++vertices;
        }
    }
    const Point margin{70.0, 34.0};
    const Point size{bounds.high.x - bounds.low.x, bounds.high.y - bounds.low.y};
    const double scale = std::min((figure_width - 2.0 * margin.x) / std::max(size.x, 1e-12),
                                  560.0 / std::max(size.y, 1e-12));
    plan.height = std::max(std::round(scale * size.y + 2.0 * margin.y), 260.0);
    const auto in_figure = [&](Point point) {
        return Point{figure_width / 2.0 + scale * (point.x - bounds.low.x - size.x / 2.0),
                     plan.height / 2.0 - scale * (point.y - bounds.low.y - size.y / 2.0)};
    };
    for (const auto& place : places) {
        plan.nodes.push_back(in_figure(*place));
    }
    const std::size_t stride = vertices / 80'000 + 1;  // Bounds the size of a report.
    for (const Link& link : network.links) {
        std::vector<Point>& bends = plan.bends.emplace_back();
        for (std::size_t at = stride - 1; at < link.vertices.size() && !plan.is_schematic;
             at += stride) {
            const Point bend = in_figure(link.vertices[at]);
            const Point last = bends.empty() ? plan.nodes[link.from] : bends.back();
            if (std::hypot(bend.x - last.x, bend.y - last.y) > 0.1) {
                bends.push_back(bend);
            }
        }
    }
    return plan;
}

}  // namespace caudal::svg
