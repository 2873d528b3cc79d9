#include "engine/model/editing_references.hpp"

#include <algorithm>
#include <utility>

namespace caudal {
namespace {

/// Reorders the elements, and returns the new position of each old slot.
template <class Element>
std::vector<Index> reorder(std::vector<Element>& elements, const Roster& roster,
                           ReportSelection& selection) {
    std::vector<Index> position(elements.size());
    std::vector<Element> kept;
    kept.reserve(roster.size());
    for (Index at = 0; at < roster.size(); ++at) {
        position[roster.slot_at(at)] = at;
        kept.push_back(std::move(elements[roster.slot_at(at)]));
    }
    elements = std::move(kept);
    std::erase_if(selection.listed, [&](Index slot) { return !roster.position_of(slot); });
    for (Index& listed : selection.listed) {
        listed = position[listed];
    }
    return position;
}

void close_gap(std::optional<Index>& reference, Index removed) {
    if (reference == removed) {
        reference.reset();
    } else if (reference && *reference > removed) {
        --*reference;
    }
}

}  // namespace

bool names(const Control& control, ElementRef element) {
    return element == ElementRef::link(control.action.link) ||
           (control.watches_node() && element == ElementRef::node(control.node));
}

bool names(const Rule& rule, ElementRef element) {
    const auto watches = [&](const Premise& premise) {
        return premise.subject != Premise::Subject::system &&
               element == (premise.subject == Premise::Subject::node
                               ? ElementRef::node(premise.element)
                               : ElementRef::link(premise.element));
    };
    const auto moves = [&](const Action& action) {
        return element == ElementRef::link(action.link);
    };
    return std::ranges::any_of(rule.premises, watches) ||
           std::ranges::any_of(rule.then_actions, moves) ||
           std::ranges::any_of(rule.else_actions, moves);
}

void renumber(Network& network, const Roster& nodes, const Roster& links) {
    const std::vector<Index> node_at = reorder(network.nodes, nodes, network.report.nodes);
    const std::vector<Index> link_at = reorder(network.links, links, network.report.links);
    for (Link& link : network.links) {
        link.from = node_at[link.from];
        link.to = node_at[link.to];
    }
    for (Control& control : network.controls) {
        control.action.link = link_at[control.action.link];
        control.node = control.watches_node() ? node_at[control.node] : 0;
    }
    for (Rule& rule : network.rules) {
        for (Premise& premise : rule.premises) {
            if (premise.subject != Premise::Subject::system) {
                const bool is_node = premise.subject == Premise::Subject::node;
                premise.element = (is_node ? node_at : link_at)[premise.element];
            }
        }
        for (auto* actions : {&rule.then_actions, &rule.else_actions}) {
            for (Action& action : *actions) {
                action.link = link_at[action.link];
            }
        }
    }
    QualityOptions& quality = network.quality;
    quality.trace_node =
        quality.analysis == QualityAnalysis::trace ? node_at[quality.trace_node] : 0;
}

void drop_references_to_pattern(Network& network, Index pattern) {
    for (Node& node : network.nodes) {
        if (auto* junction = std::get_if<Junction>(&node.kind)) {
            for (Demand& demand : junction->demands) {
                close_gap(demand.pattern, pattern);
            }
        } else if (auto* reservoir = std::get_if<Reservoir>(&node.kind)) {
            close_gap(reservoir->head_pattern, pattern);
        }
        if (node.source) {
            close_gap(node.source->pattern, pattern);
        }
    }
    for (Link& link : network.links) {
        if (auto* pump = std::get_if<Pump>(&link.kind)) {
            close_gap(pump->speed_pattern, pattern);
            close_gap(pump->price_pattern, pattern);
        }
    }
    close_gap(network.energy.price_pattern, pattern);
}

void drop_references_to_curve(Network& network, Index curve) {
    for (Node& node : network.nodes) {
        if (auto* tank = std::get_if<Tank>(&node.kind)) {
            close_gap(tank->volume_curve, curve);
        }
    }
    for (Link& link : network.links) {
        if (auto* valve = std::get_if<Valve>(&link.kind)) {
            close_gap(valve->curve, curve);
        } else if (auto* pump = std::get_if<Pump>(&link.kind)) {
            close_gap(pump->efficiency_curve, curve);
            auto* head = std::get_if<HeadCurve>(&pump->characteristic);
            if (head != nullptr && head->curve == curve) {
                pump->characteristic = std::monostate{};
            } else if (head != nullptr && head->curve > curve) {
                --head->curve;
            }
        }
    }
}

std::vector<CurveKind> curve_kinds_of(const Network& network) {
    std::vector<CurveKind> kinds;
    kinds.reserve(network.curves.size());
    for (const Curve& curve : network.curves) {
        kinds.push_back(curve.declared_kind.value_or(CurveKind::generic));
    }
    const auto use = [&](std::optional<Index> curve, CurveKind kind) {
        if (curve) {
            kinds[*curve] = kind;
        }
    };
    for (const Node& node : network.nodes) {
        if (const auto* tank = std::get_if<Tank>(&node.kind)) {
            use(tank->volume_curve, CurveKind::volume);
        }
    }
    for (const Link& link : network.links) {
        if (const Pump* pump = link.pump()) {
            if (const auto* head = std::get_if<HeadCurve>(&pump->characteristic)) {
                use(head->curve, CurveKind::pump);
            }
            use(pump->efficiency_curve, CurveKind::efficiency);
        } else if (const Valve* valve = link.valve()) {
            use(valve->curve,
                valve->type == ValveType::gpv ? CurveKind::head_loss : CurveKind::valve);
        }
    }
    return kinds;
}

void change_flow_unit(Network& network, FlowUnit unit) {
    const Units before = network.units();
    network.flow_unit = unit;
    const Units after = network.units();
    const auto factor = [&](Unit Units::*of) { return (before.*of).size / (after.*of).size; };
    const std::vector<CurveKind> kinds = curve_kinds_of(network);
    for (Index curve = 0; curve < kinds.size(); ++curve) {
        Point scale{1.0, 1.0};
        switch (kinds[curve]) {
        case CurveKind::volume: scale = {factor(&Units::length), factor(&Units::volume)}; break;
        case CurveKind::pump:
        case CurveKind::head_loss: scale = {factor(&Units::flow), factor(&Units::length)}; break;
        case CurveKind::efficiency: scale.x = factor(&Units::flow); break;
        default: break;
        }
        for (Point& point : network.curves[curve].points) {
            point = {point.x * scale.x, point.y * scale.y};
        }
    }
    // A wall coefficient is a length a day in the first order, and a mass for each area in none.
    Reactions& reactions = network.quality.reactions;
    const double length = factor(&Units::length);
    const double wall = reactions.wall_order == 0.0 ? 1.0 / (length * length) : length;
    reactions.wall_coefficient *= wall;
    reactions.roughness_correlation *= wall;
    for (Link& link : network.links) {
        if (auto* pipe = std::get_if<Pipe>(&link.kind); pipe != nullptr && pipe->wall_coefficient) {
            *pipe->wall_coefficient *= wall;
        }
    }
}

}  // namespace caudal
