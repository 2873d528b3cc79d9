// Reading and setting the values of links.

#include <algorithm>

#include "engine/hydraulics/accounts.hpp"
#include "engine/quality/coefficients.hpp"
#include "tools/toolkit/link_types.hpp"
#include "tools/toolkit/project.hpp"

namespace caudal::toolkit {
namespace {

Unit roughness_unit_of(const Session& session) {
    return roughness_unit(session.units, session.network.hydraulics.friction);
}

/// 0 for closed, 1 for open, and 2 for a valve that regulates or tries to.
double status_code(LinkStatus status) {
    return is_closed(status) ? 0.0 : status == LinkStatus::open ? 1.0 : 2.0;
}

int head_curve_number(const Pump& pump) {
    const auto* head = std::get_if<HeadCurve>(&pump.characteristic);
    return head != nullptr ? number_of(head->curve) : 0;
}

double get_pipe_data(const Session& session, const Pipe& pipe, int property) {
    const Units& units = session.units;
    switch (property) {
    case EN_LENGTH: return units.length.from_si(pipe.length);
    case EN_ROUGHNESS:
    case EN_SETTING:
    case EN_INITSETTING: return roughness_unit_of(session).from_si(pipe.roughness);
    case EN_MINORLOSS: return pipe.minor_loss;
    case EN_KBULK:
        return pipe.bulk_coefficient.value_or(session.network.quality.reactions.bulk_coefficient);
    case EN_KWALL: return wall_coefficient(session.network, pipe);
    case EN_LEAK_AREA: return units.leak_area.from_si(pipe.leak_area);
    case EN_LEAK_EXPAN: return units.leak_area.from_si(pipe.leak_expansion);
    default: return 0.0;
    }
}

double get_pump_data(const Session& session, const Pump& pump, int property) {
    const auto* constant = std::get_if<ConstantPower>(&pump.characteristic);
    switch (property) {
    case EN_INITSETTING: return pump.speed;
    case EN_LINKPATTERN: return number_of(pump.speed_pattern);
    case EN_PUMP_POWER:
        return constant != nullptr ? session.units.power.from_si(constant->power) : 0.0;
    case EN_PUMP_HCURVE: return head_curve_number(pump);
    case EN_PUMP_ECURVE: return number_of(pump.efficiency_curve);
    case EN_PUMP_ECOST: return pump.energy_price;
    case EN_PUMP_EPAT: return number_of(pump.price_pattern);
    default: return 0.0;
    }
}

/// A GPV's setting is the number of its curve.
double get_valve_data(const Session& session, const Link& link, int property) {
    const Valve& valve = *link.valve();
    const bool is_gpv = valve.type == ValveType::gpv;
    switch (property) {
    case EN_MINORLOSS: return valve.minor_loss;
    case EN_SETTING:
    case EN_INITSETTING:
        return is_gpv ? number_of(valve.curve)
                      : setting_unit(session.units, link).from_si(valve.setting);
    case EN_GPV_CURVE: return is_gpv ? number_of(valve.curve) : 0;
    case EN_PCV_CURVE: return valve.type == ValveType::pcv ? number_of(valve.curve) : 0;
    case EN_VALVE_TYPE: return type_code_of(link);
    default: return 0.0;
    }
}

/// A property of another kind of link is zero.
double get_link_data(const Session& session, Index slot, int property) {
    const Link& link = session.network.links[slot];
    switch (property) {
    case EN_DIAMETER: return session.units.diameter.from_si(link.diameter());
    case EN_INITSTATUS: return status_code(link.initial_status);
    case EN_LINK_INCONTROL:
        return session.editor.is_in_operations(ElementRef::link(slot)) ? 1.0 : 0.0;
    default: require(property >= 0 && property <= EN_VALVE_TYPE, Error::bad_argument);
    }
    if (const Pipe* pipe = link.pipe()) {
        return get_pipe_data(session, *pipe, property);
    }
    return link.pump() != nullptr ? get_pump_data(session, *link.pump(), property)
                                  : get_valve_data(session, link, property);
}

/// What takes the solver's laws to work out. Zero if the layout has changed since the last run.
double get_derived_result(Session& session, Index slot, int property) {
    const HydraulicModel* model = session.hydraulics.model();
    const State& state = session.hydraulics.whole_state();
    const LinkStatus status = state.status[slot];
    if (property == EN_PUMP_STATE) {
        if (model == nullptr || session.network.links[slot].pump() == nullptr ||
            is_closed(status)) {
            return static_cast<int>(status);
        }
        const double most = state.setting[slot].value_or(0.0) * model->pump_at(slot).curve.max_flow;
        return state.flow[slot] < 0.0    ? EN_PUMP_XHEAD
               : state.flow[slot] > most ? EN_PUMP_XFLOW
                                         : EN_PUMP_OPEN;
    }
    if (model == nullptr) {
        return 0.0;
    }
    if (property == EN_LINK_LEAKAGE) {
        return session.units.flow.from_si(leakage_of(*model, state, slot));
    }
    const PumpRate rate = rate_at(*model, state, slot);
    return property == EN_ENERGY ? rate.power / 1000.0 : rate.efficiency;
}

double get_link_value(Session& session, Index slot, int property) {
    const Link& link = session.network.links[slot];
    const State& state = session.hydraulics.state();
    const Units& units = session.units;
    const LinkStatus status = result_at(state.status, slot);
    switch (property) {
    case EN_STATUS: return status_code(status);
    case EN_FLOW: return is_closed(status) ? 0.0 : units.flow.from_si(state.flow[slot]);
    case EN_VELOCITY:
        return is_closed(status) || link.pump() != nullptr
                   ? 0.0
                   : units.velocity.from_si(std::abs(state.flow[slot]) /
                                            circle_area(link.diameter()));
    case EN_HEADLOSS: {
        const double drop = result_at(state.head, link.from) - result_at(state.head, link.to);
        return is_closed(status)
                   ? 0.0
                   : units.length.from_si(link.pump() != nullptr ? drop : std::abs(drop));
    }
    case EN_SETTING:
        return link.pipe() != nullptr || link.is_valve(ValveType::gpv)
                   ? get_link_data(session, slot, property)
                   : setting_unit(units, link)
                         .from_si(result_at(state.setting, slot).value_or(0.0));
    case EN_LINKQUAL: return session.quality.link_quality(slot);
    case EN_ENERGY:
    case EN_PUMP_EFFIC:
    case EN_PUMP_STATE:
    case EN_LINK_LEAKAGE: return get_derived_result(session, slot, property);
    default: return get_link_data(session, slot, property);
    }
}

double positive(double value) {
    require(value > 0.0, Error::bad_link_value);
    return value;
}

double not_negative(double value) {
    require(value >= 0.0, Error::bad_link_value);
    return value;
}

void set_dimension(Session& session, Index slot, double& dimension, double value) {
    if (dimension != value) {
        dimension = value;
        session.hydraulics.note_dimensions(slot);
        session.quality.note(Change::values);
    }
}

void set_pipe_data(Session& session, Index slot, Pipe& pipe, int property, double value) {
    const Units& units = session.units;
    switch (property) {
    case EN_DIAMETER:
        set_dimension(session, slot, pipe.diameter, units.diameter.to_si(positive(value)));
        break;
    case EN_MINORLOSS: set_dimension(session, slot, pipe.minor_loss, not_negative(value)); break;
    case EN_LENGTH:
        set_dimension(session, slot, pipe.length, units.length.to_si(positive(value)));
        session.note(pipe.leak_area + pipe.leak_expansion > 0.0 ? Change::values : Change::nothing);
        break;
    case EN_ROUGHNESS:
    case EN_SETTING:
    case EN_INITSETTING:
        // As in EPANET, a wall coefficient that came from the roughness stays as it is.
        if (session.network.quality.reactions.roughness_correlation != 0.0) {
            pipe.wall_coefficient = wall_coefficient(session.network, pipe);
        }
        set_dimension(session, slot, pipe.roughness,
                      roughness_unit_of(session).to_si(positive(value)));
        break;
    case EN_KBULK:
    case EN_KWALL:
        (property == EN_KBULK ? pipe.bulk_coefficient : pipe.wall_coefficient) = value;
        session.quality.note(Change::values);
        break;
    case EN_LEAK_AREA:
    case EN_LEAK_EXPAN:
        (property == EN_LEAK_AREA ? pipe.leak_area : pipe.leak_expansion) =
            units.leak_area.to_si(value);
        session.note(Change::values);
        break;
    default: break;
    }
}

void set_pump_data(Session& session, Pump& pump, int property, double value) {
    switch (property) {
    case EN_INITSETTING: pump.speed = not_negative(value); return;
    case EN_LINKPATTERN: pump.speed_pattern = session.pattern_or_none(value); return;
    case EN_PUMP_ECOST: pump.energy_price = not_negative(value); return;
    case EN_PUMP_EPAT: pump.price_pattern = session.pattern_or_none(value); return;
    case EN_PUMP_POWER:
        pump.characteristic = ConstantPower{session.units.power.to_si(positive(value))};
        break;
    case EN_PUMP_HCURVE:
        if (const auto curve = session.curve_or_none(value, Error::no_curve)) {
            pump.characteristic = HeadCurve{*curve};
        } else {
            pump.characteristic = std::monostate{};
        }
        break;
    case EN_PUMP_ECURVE:  // The error's number is EPANET's.
        pump.efficiency_curve = session.curve_or_none(value, Error::no_pattern);
        break;
    default: return;
    }
    session.note(Change::values);
}

void set_valve_data(Session& session, Index slot, Valve& valve, int property, double value) {
    Link& link = session.network.links[slot];
    if (property == EN_DIAMETER) {
        set_dimension(session, slot, valve.diameter, session.units.diameter.to_si(positive(value)));
    } else if (property == EN_MINORLOSS) {
        set_dimension(session, slot, valve.minor_loss, not_negative(value));
    } else if (property == EN_INITSETTING) {
        require(valve.type != ValveType::gpv, Error::uncontrollable);
        valve.setting = setting_unit(session.units, link).to_si(value);
        link.initial_status = LinkStatus::active;
    } else if ((property == EN_GPV_CURVE && valve.type == ValveType::gpv) ||
               (property == EN_PCV_CURVE && valve.type == ValveType::pcv)) {
        valve.curve = session.curve_or_none(value, Error::no_curve);
        session.note(Change::values);
    }
}

/// The setting keeps the number that the caller sees.
void set_valve_type(Session& session, Index slot, double code) {
    session.require_solvers_closed();
    Link link = session.network.links[slot];
    require(link.valve() != nullptr, Error::not_a_valve);
    const ValveType type = valve_type_of(code_in(code, EN_PRV, EN_PCV, Error::bad_option));
    auto& valve = std::get<Valve>(link.kind);
    if (valve.type == type) {
        return;
    }
    const bool has_setting = valve.type != ValveType::gpv && type != ValveType::gpv;
    const double shown =
        has_setting ? setting_unit(session.units, link).from_si(valve.setting) : 0.0;
    valve.type = type;
    valve.curve.reset();
    valve.setting = setting_unit(session.units, link)
                        .to_si(type == ValveType::pcv ? std::min(shown, 100.0) : shown);
    session.editor.retype(slot, valve);
    session.note(Change::values);
}

/// Changes the present status or setting. With the solver closed, it lasts only until the next run.
void move_now(Session& session, const Action& action) {
    HydraulicRun& run = session.hydraulics;
    const Position position = position_of(session.network, action);
    if (!run.is_open()) {
        run.whole_state().status[action.link] = position.status;
        run.whole_state().setting[action.link] = position.setting;
    } else if (const auto* setting = std::get_if<double>(&action.target)) {
        Simulation& simulation = run.simulation();
        change_setting(simulation.model(), simulation.state(), action.link, *setting);
    } else {
        run.simulation().move(action.link, position);
    }
}

void set_link_value(Session& session, Index slot, int property, double value) {
    Link& link = session.network.links[slot];
    switch (property) {
    case EN_STATUS:
    case EN_INITSTATUS: {
        require(!link.is_check_valve(), Error::uncontrollable);
        const LinkStatus status =
            code_in(value, EN_CLOSED, EN_OPEN, Error::bad_link_value) == EN_OPEN
                ? LinkStatus::open
                : LinkStatus::closed;
        if (property == EN_STATUS) {
            move_now(session, {slot, status});
        } else {
            link.initial_status = status;
        }
        return;
    }
    case EN_SETTING:
        if (link.pipe() != nullptr) {
            break;
        }
        require(!link.is_valve(ValveType::gpv), Error::uncontrollable);
        return move_now(session, {slot, link.pump() != nullptr
                                            ? not_negative(value)
                                            : setting_unit(session.units, link).to_si(value)});
    case EN_VALVE_TYPE: return set_valve_type(session, slot, value);
    case EN_LEAK_AREA:
    case EN_LEAK_EXPAN: not_negative(value); break;
    case EN_FLOW:
    case EN_VELOCITY:
    case EN_HEADLOSS:
    case EN_ENERGY:
    case EN_LINKQUAL:
    case EN_PUMP_STATE:
    case EN_PUMP_EFFIC:
    case EN_LINK_INCONTROL:
    case EN_LINK_LEAKAGE: fail(Error::bad_argument);
    default: require(property >= 0 && property <= EN_VALVE_TYPE, Error::bad_argument);
    }
    // A property of another kind of link is passed over.
    if (auto* pipe = std::get_if<Pipe>(&link.kind)) {
        set_pipe_data(session, slot, *pipe, property, value);
    } else if (auto* pump = std::get_if<Pump>(&link.kind)) {
        set_pump_data(session, *pump, property, value);
    } else {
        set_valve_data(session, slot, std::get<Valve>(link.kind), property, value);
    }
}

const Pump& pump_numbered(const Session& session, int number) {
    const Pump* pump = session.link(number).pump();
    if (pump == nullptr) {
        fail(Error::not_a_pump);
    }
    return *pump;
}

}  // namespace
}  // namespace caudal::toolkit

using namespace caudal;
using namespace caudal::toolkit;

int EN_getlinkvalue(EN_Project project, int index, int property, double* value) {
    return query(project, value, [&](Session& session) {
        return get_link_value(session, session.link_slot(index), property);
    });
}

int EN_getlinkvalues(EN_Project project, int property, double* values) {
    return with(project, [&](Session& session) {
        const Roster& links = session.editor.links();
        for (Index position = 0; position < links.size(); ++position) {
            (&deref(values))[position] = get_link_value(session, links.slot_at(position), property);
        }
    });
}

int EN_setlinkvalue(EN_Project project, int index, int property, double value) {
    return with(project, [&](Session& session) {
        const Index slot = session.link_slot(index);
        set_link_value(session, slot, property, finite_in(value));
    });
}

int EN_setpipedata(EN_Project project, int index, double length, double diameter, double roughness,
                   double minor_loss) {
    return with(project, [&](Session& session) {
        const Index slot = session.link_slot(index);
        if (auto* pipe = std::get_if<Pipe>(&session.network.links[slot].kind)) {
            finite_in(length + diameter + roughness + minor_loss);
            positive(std::min({length, diameter, roughness}));
            set_pipe_data(session, slot, *pipe, EN_MINORLOSS, minor_loss);
            set_pipe_data(session, slot, *pipe, EN_LENGTH, length);
            set_pipe_data(session, slot, *pipe, EN_DIAMETER, diameter);
            set_pipe_data(session, slot, *pipe, EN_ROUGHNESS, roughness);
        }
    });
}

int EN_getpumptype(EN_Project project, int index, int* type) {
    const auto type_of = [&](Session& session) {
        const Pump& pump = pump_numbered(session, index);
        const auto* head = std::get_if<HeadCurve>(&pump.characteristic);
        if (head != nullptr && session.network.curves[head->curve].points.empty()) {
            return EN_NOCURVE;
        }
        const std::optional<PumpCurve> curve = pump_curve(session.network, pump);
        if (!curve) {
            return EN_NOCURVE;
        }
        if (std::holds_alternative<ConstantPower>(curve->shape)) {
            return EN_CONST_HP;
        }
        return std::holds_alternative<PowerFunction>(curve->shape) ? EN_POWER_FUNC : EN_CUSTOM;
    };
    return query(project, type, type_of, -1);
}

int EN_getheadcurveindex(EN_Project project, int index, int* curve) {
    return query(project, curve, [&](Session& session) {
        return head_curve_number(pump_numbered(session, index));
    });
}

int EN_setheadcurveindex(EN_Project project, int index, int curve) {
    return EN_setlinkvalue(project, index, EN_PUMP_HCURVE, curve);
}
