#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/edit/revision.hpp"
#include "io/inp/log.hpp"
#include "io/svg/places.hpp"
#include "io/text/numbers.hpp"

namespace caudal::edit {
namespace {

/// To so many significant digits, so that the file is not filled with those of a mouse.
double rounded(double value, int digits) {
    return parse_number(fmt::format("{:.{}g}", value, digits)).value;
}

/// Ten digits hold a millimetre in UTM, and a centimetre in degrees.
Point rounded(Point point) {
    return {rounded(point.x, 10), rounded(point.y, 10)};
}

std::size_t kind_among(const std::array<std::string_view, 3>& kinds, std::string_view kind,
                       const Language& say) {
    const auto at = static_cast<std::size_t>(std::ranges::find(kinds, kind) - kinds.begin());
    if (at == kinds.size()) {
        throw Refusal{say("{} is not one of the choices", inp::in_quotes(kind))};
    }
    return at;
}

/// In SI, of a value that is round in the model's own units.
double usual(const Units& units, Unit Units::*unit, double metric, double customary) {
    return (units.*unit).to_si(units.metric ? metric : customary);
}

/// That of a smooth pipe after some years, in the model's units.
double usual_roughness(FrictionFormula formula, const Units& units) {
    switch (formula) {
    case FrictionFormula::hazen_williams: return 130.0;
    case FrictionFormula::chezy_manning: return 0.011;
    case FrictionFormula::flamant: return 0.000135;
    default: return units.metric ? 0.1 : 0.3;
    }
}

/// A point of a line that bends.
struct PointOnPath {
    std::size_t leg = 0;
    Point point;
    double share = 0.5;  ///< Of the whole length.
};

PointOnPath point_on(const std::vector<Point>& path, std::optional<Point> near) {
    std::vector<double> distance{0.0};
    for (std::size_t leg = 0; leg + 1 < path.size(); ++leg) {
        distance.push_back(distance.back() + std::hypot(path[leg + 1].x - path[leg].x,
                                                        path[leg + 1].y - path[leg].y));
    }
    PointOnPath best{0, path.front()};
    double least = HUGE_VAL;
    for (std::size_t leg = 0; leg + 1 < path.size(); ++leg) {
        const Point start = path[leg];
        const Point way{path[leg + 1].x - start.x, path[leg + 1].y - start.y};
        const double length = distance[leg + 1] - distance[leg];
        if (length <= 0.0) {
            continue;
        }
        const double sought =
            near ? ((near->x - start.x) * way.x + (near->y - start.y) * way.y) / length
                 : distance.back() / 2.0 - distance[leg];
        const double along = std::clamp(sought, 0.0, length);
        const Point point{start.x + way.x * along / length, start.y + way.y * along / length};
        const double miss =
            near ? std::hypot(point.x - near->x, point.y - near->y) : std::abs(along - sought);
        if (miss < least) {
            least = miss;
            best = {leg, point, (distance[leg] + along) / distance.back()};
        }
    }
    return best;
}

/// A reservoir's elevation is that of its water, so it says nothing of the ground.
double ground_between(const Node& from, const Node& to, double share) {
    const bool from_water = std::holds_alternative<Reservoir>(from.kind);
    if (from_water != std::holds_alternative<Reservoir>(to.kind)) {
        return from_water ? to.elevation : from.elevation;
    }
    return std::lerp(from.elevation, to.elevation, share);
}

}  // namespace

void Revision::pin_layout() {
    if (std::exchange(is_pinned_, true)) {
        return;
    }
    const std::vector<Point> places = svg::places_of(editor().tidy());
    std::int64_t pinned = 0;
    for (std::size_t at = 0; at < places.size(); ++at) {
        if (std::optional<Point>& position = editor().draft().nodes[at].position;
            position != places[at]) {
            position = rounded(places[at]);
            ++pinned;
        }
    }
    if (pinned > 0) {
        tell(say_.plural(
            "{} node had no coordinates, and was given those at which it is drawn.",
            "{} nodes had no coordinates, and were given those at which they are drawn.", pinned));
    }
}

void Revision::add_node(std::string_view kind, Point at, const std::string& id) {
    const std::size_t which = kind_among(node_kinds, kind, say_);
    pin_layout();
    const Units units = editor().draft().units();
    Node node;
    node.id = new_id(Scope::node, id, std::array{"J", "R", "T"}.at(which));
    node.position = rounded(at);
    if (kind == "junction") {
        node.kind = Junction{{Demand{}}};
    } else if (kind == "reservoir") {
        node.kind = Reservoir{};
    } else {
        Tank& tank = node.kind.emplace<Tank>();
        tank.initial_level = usual(units, &Units::length, 2.0, 10.0);
        tank.max_level = usual(units, &Units::length, 4.0, 20.0);
        tank.diameter = usual(units, &Units::length, 10.0, 50.0);
    }
    editor().add(std::move(node));
}

void Revision::add_link(std::string_view kind, const std::string& from, const std::string& to,
                        const std::vector<Point>& vertices, const std::string& id) {
    const std::size_t which = kind_among(link_kinds, kind, say_);
    pin_layout();
    const Units units = editor().draft().units();
    const double diameter = usual(units, &Units::diameter, 150.0, 6.0);
    Link link;
    link.id = new_id(Scope::link, id, std::array{"P", "PU", "V"}.at(which));
    link.from = slot_of({Scope::node, from});
    link.to = slot_of({Scope::node, to});
    if (kind == "pipe") {
        const FrictionFormula formula = editor().draft().hydraulics.friction;
        Pipe& pipe = link.kind.emplace<Pipe>();
        pipe.length = usual(units, &Units::length, 100.0, 300.0);
        pipe.diameter = diameter;
        pipe.roughness = roughness_unit(units, formula).to_si(usual_roughness(formula, units));
    } else if (kind == "pump") {
        link.kind = Pump{};
    } else {  // A throttle with no loss, which may stand anywhere.
        link.kind.emplace<Valve>().diameter = diameter;
        link.initial_status = LinkStatus::active;
    }
    const std::string name = link.id;
    editor().add(std::move(link));
    set_vertices(name, vertices);
}

void Revision::move(const std::string& node, Point to) {
    pin_layout();
    const Index slot = slot_of({Scope::node, node});
    editor().draft().nodes[slot].position = rounded(to);
}

void Revision::set_vertices(const std::string& link, const std::vector<Point>& vertices) {
    pin_layout();
    const Index slot = slot_of({Scope::link, link});
    std::vector<Point>& held = editor().draft().links[slot].vertices;
    const std::vector<Point> old = std::exchange(held, {});
    for (const Point& vertex : vertices) {
        held.push_back(std::ranges::find(old, vertex) != old.end() ? vertex : rounded(vertex));
    }
}

void Revision::reverse(const std::string& link) {
    const Index slot = slot_of({Scope::link, link});
    Link& held = editor().draft().links[slot];
    editor().reconnect(slot, held.to, held.from);
    std::ranges::reverse(held.vertices);
}

void Revision::split(const std::string& pipe, std::optional<Point> near) {
    pin_layout();
    const Index slot = slot_of({Scope::link, pipe});
    Network& network = editor().draft();
    Link second = network.links[slot];
    if (second.pipe() == nullptr) {
        throw Refusal{say_("Only a pipe can be split")};
    }
    const Node& from = network.nodes[second.from];
    const Node& to = network.nodes[second.to];
    std::vector<Point> path = second.vertices;
    path.insert(path.begin(), from.position.value());
    path.push_back(to.position.value());
    const PointOnPath cut = point_on(path, near);
    if (cut.share < 1e-4 || cut.share > 1.0 - 1e-4) {
        throw Refusal{say_("That is the end of the pipe. Choose a point along it")};
    }

    const Unit unit = network.units().length;
    Node node;
    node.id = new_id(Scope::node, {}, "J");
    node.kind = Junction{{Demand{}}};
    node.position = rounded(cut.point);
    node.elevation = unit.to_si(rounded(unit.from_si(ground_between(from, to, cut.share)), 6));
    node.initial_quality =
        rounded(std::lerp(from.initial_quality, to.initial_quality, cut.share), 6);
    const Index junction = editor().add(std::move(node));

    editor().reconnect(slot, second.from, junction);
    Link& first = network.links[slot];
    Pipe& rest = std::get<Pipe>(second.kind);
    const double whole = unit.from_si(rest.length);
    const double part = rounded(whole * cut.share, 6);
    std::get<Pipe>(first.kind).length = unit.to_si(part);
    first.vertices.resize(cut.leg);

    second.id = new_id(Scope::link, {}, "P");
    second.from = junction;
    second.initial_status = LinkStatus::open;
    second.vertices.erase(second.vertices.begin(),
                          second.vertices.begin() + static_cast<std::ptrdiff_t>(cut.leg));
    rest.length = unit.to_si(rounded(whole - part, 11));
    rest.minor_loss = 0.0;
    rest.check_valve = false;
    editor().add(std::move(second));
}

}  // namespace caudal::edit
