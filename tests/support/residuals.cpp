#include "tests/support/residuals.hpp"

#include <fmt/core.h>

#include <cmath>

#include "solvers/disjoint_sets.hpp"

namespace caudal {
namespace {

constexpr double g = 9.81456;  // EPANET's 32.2 ft/s2

double velocity_head(double flow, double diameter) {
    const double velocity = flow / circle_area(diameter);
    return velocity * std::abs(velocity) / (2.0 * g);
}

/// The least and greatest friction loss at a flow. They differ in the transition from laminar flow.
std::pair<double, double> friction_loss(const Network& network, const Pipe& pipe, double flow) {
    const double d = pipe.diameter;
    const double velocity = flow / circle_area(d);
    if (network.hydraulics.friction == FrictionFormula::hazen_williams) {
        const double loss =
            10.667 * pipe.length * std::pow(flow / pipe.roughness, 1.852) / std::pow(d, 4.871);
        return {loss, loss};
    }
    if (network.hydraulics.friction == FrictionFormula::chezy_manning) {
        // EPANET's 1.49 for 1.486 takes off 0.55%.
        const double loss = 0.9940 * pipe.length * std::pow(pipe.roughness * velocity, 2) /
                            std::pow(d / 4.0, 4.0 / 3.0);
        return {loss, loss};
    }
    const double reynolds = std::max(velocity * d / network.hydraulics.viscosity, 1e-9);
    const double scale = pipe.length / d * velocity_head(flow, d);
    const double laminar = scale * 64.0 / reynolds;
    const double turbulent =
        scale * 0.25 /
        std::pow(std::log10(pipe.roughness / (3.7 * d) + 5.74 / std::pow(reynolds, 0.9)), 2);
    return {reynolds < 4000.0 ? laminar : turbulent, reynolds <= 2000.0 ? laminar : turbulent};
}

/// At full speed.
double pump_head(const Network& network, const Pump& pump, double flow) {
    if (const auto* constant = std::get_if<ConstantPower>(&pump.characteristic)) {
        return constant->power / (9802.0 * flow);
    }
    const Units units = network.units();
    const auto points = network.curves[std::get<HeadCurve>(pump.characteristic).curve].in_si(
        units.flow, units.length);
    if (points.size() == 1) {
        return points[0].y * (4.0 - std::pow(flow / points[0].x, 2)) / 3.0;
    }
    if (points.size() == 3 && points[0].x == 0.0) {
        const double drop = points[0].y - points[1].y;
        const double power =
            std::log((points[0].y - points[2].y) / drop) / std::log(points[2].x / points[1].x);
        return points[0].y - drop * std::pow(flow / points[1].x, power);
    }
    return segment_at(points, flow).at(flow);
}

class Audit {
public:
    Audit(const Network& network, const AuditedResults& solution, Tolerances tolerances)
        : network_{network}, solution_{solution}, slack_{tolerances}, fed_(network.nodes.size()) {
        DisjointSets joined{count_of(network.nodes)};
        for (Index link = 0; link < network.links.size(); ++link) {
            if (!is_closed(solution.status[link])) {
                joined.join(network.links[link].from, network.links[link].to);
            }
        }
        for (Index source = network.junction_count(); source < network.nodes.size(); ++source) {
            fed_[joined.find(source)] = true;
        }
        for (Index node = 0; node < network.nodes.size(); ++node) {
            fed_[node] = fed_[joined.find(node)];
        }
    }

    std::string faults() {
        std::vector<double> surplus(network_.nodes.size());
        for (Index link = 0; link < network_.links.size(); ++link) {
            surplus[network_.links[link].from] -= solution_.flow[link];
            surplus[network_.links[link].to] += solution_.flow[link];
            check_link(link);
        }
        for (Index node = 0; node < network_.nodes.size(); ++node) {
            id_ = network_.nodes[node].id;
            const double error = surplus[node] - solution_.outflow[node];
            require(std::abs(error) <= slack_.flow, "flows do not balance", error);
        }
        return faults_;
    }

private:
    void require(bool holds, std::string_view fault, double size) {
        if (!holds) {
            faults_ += fmt::format("{}: {} ({:.4g})\n", id_, fault, size);
        }
    }
    void at_most(double value, double limit, std::string_view fault) {
        require(value - limit <= slack_.head + 0.002 * std::abs(limit), fault, value - limit);
    }
    void equal(double value, double expected, std::string_view fault) {
        at_most(value, expected, fault);
        at_most(-value, -expected, fault);
    }
    [[nodiscard]] double pressure(Index node) const {
        return solution_.head[node] - network_.nodes[node].elevation;
    }
    /// Whether the node is a tank within `share` of its range from the limit that a flow out of it,
    /// of this sign, runs into.
    [[nodiscard]] bool is_at_limit(Index node, double outflow, double share) const {
        const Tank* tank = network_.nodes[node].storage();
        if (tank == nullptr || (outflow < 0.0 && tank->can_overflow)) {
            return false;
        }
        const double room =
            outflow > 0.0 ? pressure(node) - tank->min_level : tank->max_level - pressure(node);
        return room <= share * (tank->max_level - tank->min_level);
    }

    void check_link(Index index) {
        const Link& link = network_.links[index];
        id_ = link.id;
        const double flow = solution_.flow[index];
        const double drop = solution_.head[link.from] - solution_.head[link.to];
        if (is_closed(solution_.status[index])) {
            require(flow == 0.0, "a closed link has flow", flow);
            if (fed_[link.from] && fed_[link.to]) {
                check_closed(link, index, drop);
            }
            return;
        }
        require(std::abs(flow) <= slack_.flow ||
                    !(is_at_limit(link.from, flow, -1e-4) || is_at_limit(link.to, -flow, -1e-4)),
                "a tank is past its limit", flow);
        if (link.is_check_valve() || link.pump() != nullptr) {
            require(flow >= -slack_.flow, "reverse flow", flow);
        }
        if (const Pipe* pipe = link.pipe()) {
            const auto [least, most] = friction_loss(network_, *pipe, std::abs(flow));
            const double minor = pipe->minor_loss * velocity_head(std::abs(flow), pipe->diameter);
            const double along = flow < 0.0 ? -drop : drop;
            at_most(along, most + minor, "too much loss");
            at_most(-along, -least - minor, "too little loss");
        } else if (const Pump* pump = link.pump()) {
            const double speed = solution_.setting[index];
            equal(-drop, speed * speed * pump_head(network_, *pump, std::max(flow, 0.0) / speed),
                  "off its curve");
        } else {
            check_valve(link, index, flow, drop);
        }
    }

    void check_closed(const Link& link, Index index, double drop) {
        const LinkStatus status = solution_.status[index];
        const double setting = solution_.setting[index];
        const double way = link.pump() != nullptr ? 1.0 : drop;
        if (is_at_limit(link.from, way, 0.0101) || is_at_limit(link.to, -way, 0.0101)) {
            return;
        }
        if (const Pump* pump = link.pump()) {
            const auto* table = std::get_if<HeadCurve>(&pump->characteristic);
            if (status != LinkStatus::closed && table != nullptr) {
                const auto& points = network_.curves[table->curve].points;
                const double first_flow =
                    points.size() > 1 ? network_.units().flow.to_si(points[0].x) : 0.0;
                at_most(setting * setting * pump_head(network_, *pump, first_flow), -drop,
                        "could lift");
            }
        } else if (link.is_check_valve()) {
            at_most(drop, 0.0, "closed against a forward head");
        } else if (status == LinkStatus::held_closed) {
            equal(drop, 0.0, "held closed with no cause");
        } else if (setting != 0.0 && link.is_valve(ValveType::prv)) {
            at_most(std::min(drop, setting - pressure(link.to)), 0.0, "should not be closed");
        } else if (setting != 0.0 && link.is_valve(ValveType::psv)) {
            at_most(std::min(drop, pressure(link.from) - setting), 0.0, "should not be closed");
        }
    }

    void check_valve(const Link& link, Index index, double flow, double drop) {
        const Valve& valve = *link.valve();
        const LinkStatus status = solution_.status[index];
        const double setting = solution_.setting[index];
        const bool throttles =
            valve.type == ValveType::tcv && (setting != 0.0 || status == LinkStatus::active);
        const double open_loss =
            (throttles ? setting : valve.minor_loss) * velocity_head(flow, valve.diameter);
        if (valve.type == ValveType::gpv || valve.type == ValveType::pbv ||
            valve.type == ValveType::pcv) {
            return;  // These have closed-form tests of their own.
        }
        if (status == LinkStatus::active && !throttles) {
            at_most(open_loss, drop, "active with less loss than when open");
        } else {
            equal(drop, open_loss, "wrong loss");
        }
        if (throttles || setting == 0.0 || status == LinkStatus::short_of_pressure) {
            return;
        }
        const bool is_active = status == LinkStatus::active;
        if (valve.type == ValveType::fcv) {
            require((is_active ? std::abs(flow - setting) : flow - setting) <= slack_.flow,
                    "off its flow", flow - setting);
            return;
        }
        require(flow >= -slack_.flow, "reverse flow", flow);
        const double excess = valve.type == ValveType::prv ? pressure(link.to) - setting
                                                           : setting - pressure(link.from);
        at_most(is_active ? std::abs(excess) : excess, 0.0, "off its pressure");
    }

    const Network& network_;
    const AuditedResults& solution_;
    Tolerances slack_;
    std::vector<bool> fed_;  ///< By node: whether open links join it to a tank or reservoir.
    std::string id_;
    std::string faults_;
};

}  // namespace

AuditedResults AuditedResults::of(const State& state) {
    AuditedResults solution{state.head, state.outflow, {}, state.status, {}};
    for (Index link = 0; link < state.flow.size(); ++link) {
        solution.flow.push_back(state.flow_through(link));
        solution.setting.push_back(state.setting[link].value_or(0.0));
    }
    return solution;
}

AuditedResults AuditedResults::of(const Network& network, const PeriodTable& table) {
    const Units units = network.units();
    AuditedResults solution;
    for (Index node = 0; node < network.nodes.size(); ++node) {
        solution.head.push_back(units.length.to_si(table.column(Quantity::head)[node]));
        solution.outflow.push_back(units.flow.to_si(table.column(Quantity::demand)[node]));
    }
    for (Index link = 0; link < network.links.size(); ++link) {
        solution.flow.push_back(units.flow.to_si(table.column(Quantity::flow)[link]));
        solution.status.push_back(static_cast<LinkStatus>(table.column(Quantity::status)[link]));
        solution.setting.push_back(
            setting_unit(units, network.links[link]).to_si(table.column(Quantity::setting)[link]));
    }
    return solution;
}

std::string faults_of(const Network& network, const AuditedResults& solution,
                      Tolerances tolerances) {
    return Audit{network, solution, tolerances}.faults();
}

}  // namespace caudal
