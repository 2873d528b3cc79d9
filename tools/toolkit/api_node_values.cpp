// Reading and setting the values of nodes.

#include <algorithm>
#include <numbers>
#include <utility>

#include "engine/model/tank_shape.hpp"
#include "tools/toolkit/property_codes.hpp"

namespace caudal::toolkit {
namespace {

const PropertyCodes node_properties{
    Property::Scope::node,
    {{EN_ELEVATION, "elevation"},
     {EN_EMITTER, "emitter", Error::bad_node_value},
     {EN_INITQUAL, "initial_quality", Error::bad_node_value},
     {EN_TANKLEVEL, "initial_level", Error::bad_node_value, Property::Bound::none},
     {EN_MINLEVEL, "min_level", Error::bad_node_value},
     {EN_MAXLEVEL, "max_level", Error::bad_node_value, Property::Bound::positive},
     {EN_TANKDIAM, "diameter", Error::bad_node_value},
     {EN_MINVOLUME, "min_volume", Error::bad_node_value},
     {EN_VOLCURVE, "volume_curve", Error::no_pattern},  // The error's number is EPANET's.
     {EN_CANOVERFLOW, "overflow"},
     {EN_MIXMODEL, "mixing", Error::bad_argument, Property::Bound::none},
     {EN_MIXFRACTION, "mixing_fraction", Error::bad_node_value, Property::Bound::none},
     {EN_TANK_KBULK, "bulk_coefficient"}}};

const Curve& usable_curve(const Network& network, Index index) {
    const Curve& curve = network.curves[index];
    require(curve.points.size() >= 2 && curve.is_in_order(), Error::bad_tank_levels);
    return curve;
}

TankShape shape_of(const Network& network, const Node& node) {
    if (const auto curve = node.storage()->volume_curve) {
        usable_curve(network, *curve);
    }
    return {network, node};
}

double get_tank_value(Session& session, Index slot, int property) {
    const Node& node = session.network.nodes[slot];
    const Tank* tank = node.storage();
    if (tank == nullptr) {
        require(property >= 0 && property <= EN_FULLDEMAND, Error::bad_argument);
        return property == EN_MIXFRACTION ? 1.0 : 0.0;
    }
    const Unit& length = session.units.length;
    const Unit& volume = session.units.volume;
    const auto shape = [&] { return shape_of(session.network, node); };
    switch (property) {
    case EN_TANKDIAM:
        return length.from_si(tank->volume_curve ? 2.0 * std::sqrt(shape().area / std::numbers::pi)
                                                 : tank->diameter);
    case EN_INITVOLUME:
        return volume.from_si(shape().volume_at(node.elevation + tank->initial_level));
    case EN_MINVOLUME: return volume.from_si(shape().min_volume);
    case EN_MAXVOLUME: return volume.from_si(shape().max_volume);
    case EN_MIXZONEVOL: return volume.from_si(shape().max_volume * tank->mixing_fraction);
    case EN_TANKVOLUME:
        return volume.from_si(shape().volume_at(result_at(session.hydraulics.state().head, slot)));
    default: return node_properties.at(property).get(session, slot);
    }
}

double get_node_data(Session& session, Index slot, int property) {
    const Node& node = session.network.nodes[slot];
    const auto* junction = std::get_if<Junction>(&node.kind);
    const auto* reservoir = std::get_if<Reservoir>(&node.kind);
    const Demand* demand =
        junction != nullptr && !junction->demands.empty() ? &junction->demands.front() : nullptr;
    const auto source = [&]() -> const QualitySource& {
        if (!node.source) {
            fail(Error::no_quality_source);
        }
        return *node.source;
    };
    switch (property) {
    case EN_ELEVATION:
    case EN_EMITTER:
    case EN_INITQUAL: return node_properties.at(property).get(session, slot);
    case EN_BASEDEMAND: return demand != nullptr ? session.units.flow.from_si(demand->base) : 0.0;
    case EN_PATTERN:
        return demand != nullptr      ? number_of(demand->pattern)
               : reservoir != nullptr ? number_of(reservoir->head_pattern)
                                      : 0;
    case EN_SOURCEQUAL: return source().strength;
    case EN_SOURCEPAT: return number_of(source().pattern);
    case EN_SOURCETYPE: return static_cast<int>(source().kind);
    case EN_SOURCEMASS:  // EPANET gives 60 times the mass so far, and programs divide by that.
        source();
        return 60.0 * session.quality.source_mass(slot);
    case EN_NODE_INCONTROL:
        return session.editor.is_in_operations(ElementRef::node(slot)) ? 1.0 : 0.0;
    default: return get_tank_value(session, slot, property);
    }
}

double get_node_value(Session& session, Index slot, int property) {
    const State& state = session.hydraulics.state();
    const Units& units = session.units;
    const auto flow = [&](const std::vector<double>& flows) {
        return units.flow.from_si(result_at(flows, slot));
    };
    switch (property) {
    case EN_HEAD: return units.length.from_si(result_at(state.head, slot));
    case EN_PRESSURE:
        return units.pressure.from_si(result_at(state.head, slot) -
                                      session.network.nodes[slot].elevation);
    case EN_QUALITY: return session.quality.node_quality(slot);
    case EN_DEMAND: return flow(state.outflow);
    case EN_FULLDEMAND: return flow(state.required_demand);
    case EN_DEMANDFLOW: return flow(state.delivered_demand);
    case EN_DEMANDDEFICIT:
        return std::max(flow(state.required_demand) - flow(state.delivered_demand), 0.0);
    case EN_EMITTERFLOW: return flow(state.emitter_flow);
    case EN_LEAKAGEFLOW: return flow(state.fixed_area_leakage) + flow(state.variable_area_leakage);
    default: return get_node_data(session, slot, property);
    }
}

/// As in EPANET, controls on the node go on acting at the same head.
void set_elevation(Session& session, Index slot, double elevation) {
    Node& node = session.network.nodes[slot];
    const double rise = elevation - std::exchange(node.elevation, elevation);
    for (Control& control : session.network.controls) {
        control.level -= control.watches_node() && control.node == slot ? rise : 0.0;
    }
    if (!std::holds_alternative<Junction>(node.kind)) {
        session.hydraulics.whole_state().head[slot] += rise;
    }
}

/// Levels that come in another unit may miss a limit that they equal by a rounding error.
void require_fitting_levels(const Session& session, Tank& tank) {
    constexpr double slack = 1e-9;
    require(tank.min_level <= tank.initial_level + slack &&
                tank.initial_level <= tank.max_level + slack && tank.min_level <= tank.max_level,
            Error::bad_tank_levels);
    tank.initial_level = std::clamp(tank.initial_level, tank.min_level, tank.max_level);
    if (tank.volume_curve) {
        const std::vector<Point>& points = usable_curve(session.network, *tank.volume_curve).points;
        const Unit& length = session.units.length;
        require(tank.min_level >= length.to_si(points.front().x) - slack &&
                    tank.max_level <= length.to_si(points.back().x) + slack,
                Error::bad_tank_levels);
    }
}

/// What EPANET keeps as it is, or derives, when one of a tank's dimensions changes.
void store_tank_geometry(Session& session, Index slot, int property, double value) {
    Node& node = session.network.nodes[slot];
    auto& tank = std::get<Tank>(node.kind);
    if (property == EN_MINVOLUME && tank.volume_curve) {
        require(value >= usable_curve(session.network, *tank.volume_curve).points.front().y,
                Error::bad_tank_levels);
        tank.min_level =
            shape_of(session.network, node).head_at(session.units.volume.to_si(value)) -
            node.elevation;
    } else if (property == EN_TANKDIAM && tank.volume_curve) {
        tank.volume_curve.reset();
        tank.min_volume = 0.0;
    } else if ((property == EN_TANKDIAM || property == EN_MINLEVEL) && !tank.volume_curve) {
        tank.min_volume = shape_of(session.network, node).min_volume;
    }
    node_properties.at(property).set(session, slot, value);
    require(property != EN_MINLEVEL || tank.min_level < tank.max_level, Error::bad_tank_levels);
    require_fitting_levels(session, tank);
}

void set_tank_value(Session& session, Index slot, int property, double value) {
    const CodedProperty& coded = node_properties.at(property);
    const double number = coded.admitted(session, slot, value);
    require(property != EN_VOLCURVE || number > 0.0, coded.error);
    Node& node = session.network.nodes[slot];
    require(!std::holds_alternative<Junction>(node.kind), Error::not_a_tank);
    if (property == EN_MIXMODEL || property == EN_MIXFRACTION || property == EN_TANK_KBULK) {
        // A reservoir takes these too, to no effect.
        require(property != EN_MIXFRACTION || (value >= 0.0 && value <= 1.0), coded.error);
        coded.set(session, slot,
                  property == EN_MIXMODEL ? code_in(value, EN_MIX1, EN_LIFO, coded.error) : value);
    } else if (node.storage() == nullptr) {
        require(property == EN_TANKLEVEL, Error::not_a_tank);
        if (auto* tank = std::get_if<Tank>(&node.kind)) {
            tank->initial_level = tank->min_level = tank->max_level = 0.0;
        }
        set_elevation(session, slot, number);
    } else if (property == EN_CANOVERFLOW) {
        coded.set(session, slot, value);
    } else {
        const Tank before = *node.storage();
        try {
            store_tank_geometry(session, slot, property, value);
        } catch (...) {
            node.kind = before;
            throw;
        }
    }
    if (property == EN_TANKLEVEL) {
        session.hydraulics.whole_state().head[slot] =
            node.elevation + (node.storage() != nullptr ? node.storage()->initial_level : 0.0);
    }
}

void set_source_value(Session& session, Node& node, int property, double value) {
    require(value >= 0.0, Error::bad_node_value);
    QualitySource source = node.source.value_or(QualitySource{});
    if (property == EN_SOURCEQUAL) {
        source.strength = value;
    } else if (property == EN_SOURCEPAT) {
        source.pattern = session.pattern_or_none(value);
    } else {
        source.kind =
            static_cast<SourceKind>(code_in(value, EN_CONCEN, EN_FLOWPACED, Error::bad_argument));
    }
    if (!std::exchange(node.source, source)) {
        session.quality.note_new_source();
    }
}

Outdated set_node_value(Session& session, Index slot, int property, double value) {
    Node& node = session.network.nodes[slot];
    auto* junction = std::get_if<Junction>(&node.kind);
    Demand unused;
    Demand& demand =
        junction != nullptr && !junction->demands.empty() ? junction->demands.front() : unused;
    switch (property) {
    case EN_ELEVATION: set_elevation(session, slot, session.units.length.to_si(value)); break;
    case EN_BASEDEMAND: demand.base = session.units.flow.to_si(value); return Outdated::demands;
    case EN_PATTERN:
        demand.pattern = session.pattern_or_none(value);
        if (auto* reservoir = std::get_if<Reservoir>(&node.kind)) {
            reservoir->head_pattern = demand.pattern;
            break;
        }
        return Outdated::demands;
    case EN_EMITTER: node_properties.at(property).set(session, slot, value); break;
    case EN_INITQUAL:
        node_properties.at(property).set(session, slot, value);
        return Outdated::nothing;
    case EN_SOURCEQUAL:
    case EN_SOURCEPAT:
    case EN_SOURCETYPE: set_source_value(session, node, property, value); return Outdated::nothing;
    default: set_tank_value(session, slot, property, value);
    }
    return Outdated::values;
}

}  // namespace
}  // namespace caudal::toolkit

using namespace caudal;
using namespace caudal::toolkit;

int EN_getnodevalue(EN_Project project, int index, int property, double* value) {
    return query(project, value, [&](Session& session) {
        return get_node_value(session, session.node_slot(index), property);
    });
}

int EN_getnodevalues(EN_Project project, int property, double* values) {
    return with(project, [&](Session& session) {
        const Roster& nodes = session.editor.nodes();
        for (Index position = 0; position < nodes.size(); ++position) {
            (&deref(values))[position] = get_node_value(session, nodes.slot_at(position), property);
        }
    });
}

int EN_setnodevalue(EN_Project project, int index, int property, double value) {
    return with(project, [&](Session& session) {
        const Index slot = session.node_slot(index);
        session.note(set_node_value(session, slot, property, finite_in(value)));
    });
}

int EN_setjuncdata(EN_Project project, int index, double elevation, double demand,
                   const char* pattern) {
    return with(project, [&](Session& session) {
        auto* junction = std::get_if<Junction>(&session.node(index).kind);
        if (junction == nullptr) {
            fail(Error::no_node);
        }
        const std::optional<Index> followed = session.pattern_named(pattern);
        const double base = session.units.flow.to_si(finite_in(demand));
        set_elevation(session, session.node_slot(index),
                      session.units.length.to_si(finite_in(elevation)));
        Demand& first = junction->demands.empty() ? junction->demands.emplace_back()
                                                  : junction->demands.front();
        first.base = base;
        first.pattern = followed;
        session.note(Outdated::values);
    });
}

int EN_settankdata(EN_Project project, int index, double elevation, double initial_level,
                   double min_level, double max_level, double diameter, double min_volume,
                   const char* volume_curve) {
    return with(project, [&](Session& session) {
        position_in(session.editor.nodes(), index, Error::not_a_tank);
        Node& node = session.node(index);
        require(node.storage() != nullptr, Error::not_a_tank);
        finite_in(elevation + initial_level + min_level + max_level + diameter + min_volume);
        require(std::min({initial_level, min_level, max_level}) >= 0.0, Error::bad_node_value);
        require(min_level <= initial_level && initial_level <= max_level, Error::bad_tank_levels);
        require(diameter >= 0.0 && min_volume >= 0.0, Error::bad_node_value);
        const Unit& length = session.units.length;
        Tank tank = *node.storage();
        tank.initial_level = length.to_si(initial_level);
        tank.min_level = length.to_si(min_level);
        tank.max_level = length.to_si(max_level);
        tank.min_volume = session.units.volume.to_si(min_volume);
        tank.volume_curve.reset();
        if (const std::string id = session.line_in(volume_curve); !id.empty()) {
            tank.volume_curve = found(session.editor.find_curve(id), Error::no_curve);
        }
        // With a curve, a diameter only tells a tank from a reservoir.
        tank.diameter =
            tank.volume_curve && diameter == 0.0 ? tank.diameter : length.to_si(diameter);
        require_fitting_levels(session, tank);
        node.kind = tank;
        set_elevation(session, session.node_slot(index), length.to_si(elevation));
        session.note(Outdated::values);
    });
}
