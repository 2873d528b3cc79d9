#include "engine/hydraulics/tank_equations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "engine/hydraulics/tanks.hpp"

namespace caudal {
namespace {

using Regime = TankEquations::Regime;

constexpr double unbounded_flow = std::numeric_limits<double>::infinity();
/// m2/s: so much greater than any link's that a head grounded by it is given to the last bit.
constexpr double pinning_conductance = 0x1p100;
/// m2/s: gives the throttle a value where fixed flows alone meet. It passes nothing once that has
/// settled.
constexpr double throttle_conductance = 1e-14;
/// m: enough to open or close whatever can respond, without drowning the flows in round-off.
constexpr double throttle_cap = 1000.0;
/// Linear solutions in one trial, after which the next trial takes over.
constexpr int max_solutions = 30;
/// The share of a guessed flow by which it may be wrong.
constexpr double guess_accuracy = 1e-7;

/// 1 if the link's forward flow enters the node, or else -1.
double inward(const HydraulicModel& model, Index link, Index node) {
    return model.topology->to[link] == node ? 1.0 : -1.0;
}

}  // namespace

TankEquations::TankEquations(const HydraulicModel& model, State& state, LinkEquations& links,
                             ReducedSystem& system)
    : model_{model},
      state_{state},
      links_{links},
      system_{system},
      conditions_(model.tanks.size()),
      ways_(model.tanks.empty() ? 0 : state.flow.size()) {}

const TankEquations::Condition* TankEquations::condition_at(Index node) const {
    const TankModel* tank = model_.tank_at(node);
    return tank != nullptr ? &conditions_[tank - model_.tanks.data()] : nullptr;
}

bool TankEquations::would_throttle(Index link, Index node) const {
    const bool enters = ways_[link].is_forward == (model_.topology->to[link] == node);
    return enters == condition_at(node)->at_top;
}

template <class Flow>
double TankEquations::net_inflow(Index tank, bool counts_throttled, Flow flow_in) const {
    const Index node = node_of(tank);
    double net = 0.0;
    for (const auto [link, neighbour] : model_.topology->adjacency.at(node)) {
        if (!is_closed(state_.status[link]) && (counts_throttled || !would_throttle(link, node))) {
            net += inward(model_, link, node) * flow_in(link);
        }
    }
    return net;
}

double TankEquations::inflow(Index tank) const {
    return net_inflow(tank, true, [this](Index link) { return state_.flow[link]; });
}

double TankEquations::unthrottled_inflow(Index tank) const {
    return net_inflow(tank, false, [this](Index link) { return state_.flow[link]; });
}

/// m3/s: what round-off in the heads can drive through the tank's links.
double TankEquations::flow_noise(Index tank) const {
    const Index node = node_of(tank);
    const double head = std::abs(state_.head[node]) + std::abs(model_.throttle_at(state_, node));
    double conductance = 0.0;
    for (const auto [link, neighbour] : model_.topology->adjacency.at(node)) {
        conductance += system_.conductance(link);
    }
    return 1e-11 + 16.0 * std::numeric_limits<double>::epsilon() * (head + 1.0) * conductance;
}

void TankEquations::begin(const ImplicitStage& stage) {
    stage_ = stage;
    holds_ = holds_tanks(model_, state_);
    is_settled_ = true;
    links_.release_throttles(state_);
    for (Index tank = 0; tank < conditions_.size(); ++tank) {
        choose_regime(tank);
    }
}

void TankEquations::restart() {
    std::ranges::fill(state_.throttle, 0.0);
    links_.release_throttles(state_);
    for (Condition& now : conditions_) {
        const bool is_at_limit = now.most == 0.0 || now.least == 0.0;
        now.regime = is_at_limit ? Regime::shut : Regime::free;
        now.at_top = now.most == 0.0;
        now.cap = throttle_cap;
        now.inflow = 0.0;
        now.wells.clear();
    }
}

void TankEquations::choose_regime(Index tank) {
    const TankModel& data = model_.tanks[tank];
    const auto bound = [&](bool filling) {
        const double room = room_in(model_, state_, data, filling);
        const double inflow = state_.outflow[data.node];
        const bool binds =
            room == 0.0 || (holds_ && stage_.base.empty() && (filling ? inflow : -inflow) > room);
        return binds && !(filling && data.can_overflow) ? room : unbounded_flow;
    };
    Condition& now = conditions_[tank];
    now = {.least = -bound(false),
           .most = bound(true),
           .cap = throttle_cap,
           .head = state_.head[data.node],
           .inflow = state_.outflow[data.node],
           .wells = {}};
    const bool is_at_limit = now.most == 0.0 || now.least == 0.0;
    double& throttle = state_.throttle[data.node - model_.junctions];
    now.at_top = is_at_limit ? now.most == 0.0 : throttle > 0.0;
    if (!holds_) {
        throttle = 0.0;
        now.regime = is_at_limit ? Regime::shut : Regime::free;
        return;
    }
    const auto links = model_.topology->adjacency.at(data.node);
    bool holds_link = false;
    for (const auto [link, neighbour] : links) {
        ways_[link] = {model_.is_one_way(link) || state_.flow[link] >= 0.0,
                       is_closed(state_.status[link])};
        holds_link = holds_link || state_.status[link] == LinkStatus::held_closed;
    }
    const double side = now.at_top ? 1.0 : -1.0;
    const bool passes_water = -side * unthrottled_inflow(tank) > epanet::tiny_flow;
    if (is_at_limit && passes_water && side * throttle > 0.0) {
        now.regime = Regime::throttled;
        return;
    }
    throttle = 0.0;
    // With one link there is nothing to pass on, and closing it is the whole condition.
    const bool shuts = is_at_limit && (links.size() == 1 || holds_link || !passes_water);
    now.regime = shuts ? Regime::shut : Regime::free;
}

void TankEquations::set_regime(Index tank, Regime regime, bool at_top) {
    conditions_[tank].regime = regime;
    conditions_[tank].at_top = at_top;
    if (regime != Regime::throttled) {
        set_throttle(tank, 0.0);
        return;
    }
    for (const auto [link, neighbour] : model_.topology->adjacency.at(node_of(tank))) {
        const Condition* other = condition_at(neighbour);
        if (other == nullptr || !other->has_throttle()) {
            ways_[link] = {model_.is_one_way(link) || state_.flow[link] >= 0.0,
                           is_closed(state_.status[link])};
        }
    }
}

void TankEquations::curtail(Index tank, std::vector<Index> wells, double least_supply) {
    std::ranges::sort(wells);
    for (Index other = 0; other < conditions_.size(); ++other) {
        Condition& now = conditions_[other];
        const double supply = supply_to(other);
        std::erase_if(now.wells,
                      [&](Index well) { return std::ranges::binary_search(wells, well); });
        now.least_supply =
            now.wells.empty() ? 0.0 : std::max(now.least_supply - supply + supply_to(other), 0.0);
        if (now.regime == Regime::curtailing && now.wells.empty()) {
            set_regime(other, Regime::free, true);
        }
    }
    conditions_[tank].least_supply = least_supply;
    set_regime(tank, Regime::curtailing, true);
    conditions_[tank].wells = std::move(wells);
}

bool TankEquations::holds_back_wells(Index tank) const {
    return supply_to(tank) < offered_to(tank) - 10.0 * epanet::tiny_flow;
}

bool TankEquations::bound_if_landing(Index tank) {
    const TankModel& data = model_.tanks[tank];
    const double net = inflow(tank);
    const bool fills = net > 0.0;
    double& bound = fills ? conditions_[tank].most : conditions_[tank].least;
    const double room = room_in(model_, state_, data, fills);
    if (!stage_.base.empty() || std::isfinite(bound) || std::abs(net) <= room ||
        (fills && data.can_overflow)) {
        return false;
    }
    bound = fills ? room : -room;
    return true;
}

void TankEquations::lift_cap(Index tank) {
    conditions_[tank].cap *= throttle_cap;
    conditions_[tank].regime = Regime::throttled;
}

void TankEquations::set_throttle(Index tank, double throttle) {
    state_.throttle[node_of(tank) - model_.junctions] = throttle;
    for (const auto [link, neighbour] : model_.topology->adjacency.at(node_of(tank))) {
        links_.throttle(state_, link, model_.throttle_loss(state_, link, ways_[link].is_forward));
    }
}

void TankEquations::start_over() {
    solutions_ = 0;
    mixer_.reset();
}

void TankEquations::begin_trial() {
    start_over();
    for (Index tank = 0; holds_ && tank < conditions_.size(); ++tank) {
        Condition& now = conditions_[tank];
        if (now.has_throttle()) {
            for (const auto [link, neighbour] : model_.topology->adjacency.at(node_of(tank))) {
                Way& way = ways_[link];
                if (std::exchange(way.was_closed, is_closed(state_.status[link]))) {
                    way.is_forward =
                        model_.is_one_way(link) || model_.head_drop(state_, link) >= 0.0;
                }
            }
            set_throttle(tank, model_.throttle_at(state_, node_of(tank)));
            now.guess = unthrottled_inflow(tank);
        } else if (now.regime == Regime::curtailing) {
            share_supply(tank, supply_to(tank));
        }
    }
}

void TankEquations::add_to_system() {
    const Index unknowns = model_.topology->skeleton.unknown_vertices;
    given_heads_.assign(state_.head.begin() + model_.junctions, state_.head.begin() + unknowns);
    Index tank = 0;
    for (Index node = model_.junctions; node < unknowns; ++node) {
        if (tank == conditions_.size() || node_of(tank) != node) {
            system_.ground(node, pinning_conductance, state_.head[node]);
            continue;
        }
        Condition& now = conditions_[tank];
        if (now.regime == Regime::throttled) {
            if (!stage_.base.empty()) {
                const TankShape& shape = model_.tanks[tank].shape;
                now.head = shape.head_at(
                    std::clamp(stage_.base[tank], shape.min_volume, shape.max_volume));
            }
            system_.ground(node, throttle_conductance, now.head, now.bound() - now.guess);
        } else if (stage_.base.empty() || now.regime == Regime::saturated) {
            system_.ground(node, pinning_conductance, now.head);
        } else {
            add_storage(tank);
        }
        ++tank;
    }
    for (tank = 0; holds_ && tank < conditions_.size(); ++tank) {
        if (conditions_[tank].regime == Regime::throttled) {
            detach_unthrottled_links(tank);
        }
    }
}

/// The tangent of H(base + span Q) at the last Q. Past a limit the walls go straight on, so that
/// the time at which it is reached can be read off, unless the tank was spilling already.
void TankEquations::add_storage(Index tank) {
    const auto& [node, shape, can_overflow] = model_.tanks[tank];
    const double inflow = conditions_[tank].inflow;
    const double volume = stage_.base[tank] + stage_.span * inflow;
    if (can_overflow && volume >= shape.max_volume && conditions_[tank].head >= shape.max_head) {
        system_.ground(node, pinning_conductance, shape.max_head);
        return;
    }
    const double within = std::clamp(volume, shape.min_volume, shape.max_volume);
    const double area = surface_area(model_.tanks[tank], within);
    system_.ground(node, area / stage_.span, shape.head_at(within) + (volume - within) / area,
                   inflow);
}

/// Leads them to the water's head in place of the tank's vertex.
void TankEquations::detach_unthrottled_links(Index tank) {
    const Index node = node_of(tank);
    for (const auto [link, neighbour] : model_.topology->adjacency.at(node)) {
        double& conductance = system_.conductance(link);
        double& offset = system_.offset(link);
        if ((would_throttle(link, node) && !is_closed(state_.status[link])) || conductance == 0.0) {
            continue;
        }
        const Condition* other = condition_at(neighbour);
        const bool is_detached_there =
            other != nullptr && other->regime == Regime::throttled &&
            (!would_throttle(link, neighbour) || is_closed(state_.status[link]));
        if (neighbour < model_.topology->skeleton.unknown_vertices && !is_detached_there) {
            system_.ground(neighbour, conductance, conditions_[tank].head,
                           inward(model_, link, node) * offset);
        }
        detached_.push_back({link, std::exchange(conductance, 0.0), std::exchange(offset, 0.0)});
    }
}

bool TankEquations::take_solution(bool is_solved) {
    for (const auto [link, conductance, offset] : detached_) {
        system_.conductance(link) = conductance;
        system_.offset(link) = offset;
    }
    detached_.clear();
    if (!is_solved) {
        return true;
    }
    const bool is_clipped = holds_ && take_throttles();
    for (Index at = 0; at < given_heads_.size(); ++at) {
        if (stage_.base.empty() || model_.tank_at(model_.junctions + at) == nullptr) {
            state_.head[model_.junctions + at] = given_heads_[at];
        }
    }
    if (!holds_) {
        return false;
    }
    if (is_clipped) {
        mixer_.reset();
        return true;
    }
    for (Index tank = 0; tank < conditions_.size(); ++tank) {
        conditions_[tank].inflow =
            net_inflow(tank, true, [this](Index link) { return links_.next_flow(state_, link); });
    }
    is_settled_ = ++solutions_ < max_solutions;
    return is_settled_ && (take_bounds() || improve_guesses());
}

/// Returns whether any has left its range, and so has changed its regime.
bool TankEquations::take_throttles() {
    bool is_clipped = false;
    for (Index tank = 0; tank < conditions_.size(); ++tank) {
        Condition& now = conditions_[tank];
        if (now.regime != Regime::throttled) {
            continue;
        }
        const Index node = node_of(tank);
        const double side = now.at_top ? 1.0 : -1.0;
        const double change = std::exchange(state_.head[node], now.head) - now.head;
        const double size = side * (model_.throttle_at(state_, node) + change);
        set_throttle(tank, side * std::clamp(size, 0.0, now.cap));
        if (size < 0.0 || size > now.cap) {
            const bool has_wells = now.at_top && !now.wells.empty();
            now.regime = size > 0.0  ? Regime::saturated
                         : has_wells ? Regime::curtailing
                                     : Regime::free;
            now.guess = supply_to(tank);
            is_clipped = true;
        }
    }
    return is_clipped;
}

/// Throttles each tank whose inflow calls for it. Returns whether there was any.
bool TankEquations::take_bounds() {
    const auto next_flow = [this](Index link) { return links_.next_flow(state_, link); };
    bool has_changed = false;
    for (Index tank = 0; tank < conditions_.size(); ++tank) {
        Condition& now = conditions_[tank];
        const bool is_beyond = now.inflow > now.most || now.inflow < now.least;
        const bool wells_are_least =
            now.regime == Regime::curtailing &&
            now.guess <= now.least_supply * (1.0 + guess_accuracy) + flow_noise(tank);
        if ((now.regime == Regime::free || wells_are_least) && is_beyond) {
            const bool at_top = now.inflow > now.most;
            if (std::abs(now.inflow - (at_top ? now.most : now.least)) <= flow_noise(tank)) {
                continue;
            }
            set_regime(tank, Regime::throttled, at_top);
            for (const auto [link, neighbour] : model_.topology->adjacency.at(node_of(tank))) {
                if (model_.throttle_at(state_, neighbour) == 0.0) {
                    ways_[link].is_forward = model_.is_one_way(link) || next_flow(link) >= 0.0;
                }
            }
        } else if (now.regime == Regime::saturated && !is_beyond) {
            now.regime = Regime::throttled;
        } else {
            continue;
        }
        now.guess = net_inflow(tank, false, next_flow);
        has_changed = true;
    }
    if (has_changed) {
        mixer_.reset();
    }
    return has_changed;
}

/// Returns whether any was wrong.
bool TankEquations::improve_guesses() {
    std::vector<Index> guessed;
    std::vector<double> guesses;
    std::vector<double> errors;
    bool is_wrong = false;
    for (Index tank = 0; tank < conditions_.size(); ++tank) {
        const Condition& now = conditions_[tank];
        double error = 0.0;
        if (now.regime == Regime::throttled) {
            const auto next_flow = [this](Index link) { return links_.next_flow(state_, link); };
            error = net_inflow(tank, false, next_flow) - now.guess;
        } else if (now.regime == Regime::curtailing) {
            error =
                std::clamp(now.guess + now.most - now.inflow, now.least_supply, offered_to(tank)) -
                now.guess;
        } else {
            continue;
        }
        is_wrong =
            is_wrong || std::abs(error) > guess_accuracy * std::abs(now.guess) + flow_noise(tank);
        guessed.push_back(tank);
        guesses.push_back(now.guess);
        errors.push_back(error);
    }
    if (!is_wrong) {
        return false;
    }
    mixer_.improve(guesses, errors);
    for (std::size_t at = 0; at < guessed.size(); ++at) {
        if (conditions_[guessed[at]].regime == Regime::curtailing) {
            share_supply(guessed[at], guesses[at]);
        } else {
            conditions_[guessed[at]].guess = guesses[at];
        }
    }
    return true;
}

double TankEquations::supply_to(Index tank) const {
    double supply = 0.0;
    for (const Index well : conditions_[tank].wells) {
        supply -= state_.delivered_demand[well];
    }
    return supply;
}

double TankEquations::offered_to(Index tank) const {
    double offered = 0.0;
    for (const Index well : conditions_[tank].wells) {
        offered -= state_.required_demand[well];
    }
    return std::max(offered, conditions_[tank].least_supply);
}

/// Every well gives the same share of what it offers.
void TankEquations::share_supply(Index tank, double supply) {
    Condition& now = conditions_[tank];
    const double offered = offered_to(tank);
    now.guess = std::clamp(supply, now.least_supply, offered);
    for (const Index well : now.wells) {
        state_.delivered_demand[well] = state_.required_demand[well] * (now.guess / offered);
    }
}

void TankEquations::trim_flows() {
    for (Index tank = 0; holds_ && tank < conditions_.size(); ++tank) {
        const Condition& now = conditions_[tank];
        const double net = inflow(tank);
        const double excess =
            net -
            (now.regime == Regime::throttled ? now.bound() : std::clamp(net, now.least, now.most));
        if (excess == 0.0 || now.regime == Regime::shut || now.regime == Regime::saturated) {
            continue;
        }
        // The difference then shows in the balance of the node at the link's other end, where it is
        // judged like any other residual. So that node should not be a tank with bounds of its own.
        const Index node = node_of(tank);
        const auto weight = [&](const Adjacency::Incidence& at) {
            const double flow = std::abs(state_.flow_through(at.edge));
            return std::pair{flow > std::abs(excess) && condition_at(at.neighbour) == nullptr,
                             flow};
        };
        const auto links = model_.topology->adjacency.at(node);
        const Index link = std::ranges::max(links, {}, weight).edge;
        state_.flow[link] -= inward(model_, link, node) * excess;
        links_.refresh(state_, link);
    }
}

bool TankEquations::shuts_out(Index link, double flow) const {
    const auto is_shut = [this](Index node, double inflow) {
        const Condition* end = condition_at(node);
        return end != nullptr && end->regime == Regime::shut &&
               ((inflow > 0.0 && end->most == 0.0) || (inflow < 0.0 && end->least == 0.0));
    };
    return is_shut(model_.topology->from[link], -flow) || is_shut(model_.topology->to[link], flow);
}

bool TankEquations::refuses(Index link, double flow) const {
    // The way in which round-off runs through the pipe to a dead end means nothing.
    const bool is_still =
        !is_closed(state_.status[link]) &&
        (model_.is_one_way(link) ? flow < 0.0 && -flow <= model_.network.convergence.flow_tolerance
                                 : std::abs(flow) <= epanet::tiny_flow);
    if (!is_still && shuts_out(link, flow)) {
        return true;
    }
    const Condition* from = condition_at(model_.topology->from[link]);
    const Condition* to = condition_at(model_.topology->to[link]);
    const bool is_throttled =
        (from != nullptr && from->has_throttle()) || (to != nullptr && to->has_throttle());
    if (!is_throttled || model_.is_one_way(link)) {
        return false;
    }
    // A head between the water's and the throttle's drives nothing either way.
    if (!is_closed(state_.status[link])) {
        return (ways_[link].is_forward ? -flow : flow) > 10.0 * epanet::tiny_flow;
    }
    const double drop = model_.head_drop(state_, link);
    const double loss = model_.throttle_loss(state_, link, drop >= 0.0);
    return loss != 0.0 &&
           std::abs(drop) <= std::abs(loss) + model_.network.convergence.head_tolerance;
}

}  // namespace caudal
