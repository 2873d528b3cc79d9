#include "engine/studies/pump/pump.hpp"

#include <algorithm>
#include <cmath>

#include "engine/hydraulics/accounts.hpp"
#include "engine/results/totals.hpp"
#include "engine/run/run.hpp"
#include "engine/studies/layout.hpp"
#include "engine/studies/pump/economics.hpp"
#include "solvers/roots.hpp"

namespace caudal::pump {
namespace {

constexpr int curve_points = 40;
constexpr int system_points = 24;

std::vector<Arrangement> arrangements_of(const Rig& rig, const design::Station& station) {
    const std::vector<Index>& duty = rig.duty();
    std::vector<Arrangement> all{{duty}};
    if (rig.stages().size() == 1) {
        for (auto count = std::ssize(duty) - 1; count > 1; --count) {
            all.push_back({{duty.begin(), duty.begin() + count}});
        }
        for (const Index pump : station.pumps) {
            if (duty != std::vector{pump}) {
                all.push_back({{pump}});
            }
        }
    }
    if (duty.size() == 1 && station.parallel > 1) {
        all.push_back({duty, 1.0, {station.parallel, 1}});
    }
    if (rig.stages().size() == 1 && station.series > 1) {
        all.push_back({{duty.front()}, 1.0, {1, station.series}});
    }
    for (const double speed : station.speeds) {
        all.push_back({duty, speed});
    }
    return all;
}

/// The pumps of one stage that run, in a network that is set up.
class Stage {
public:
    Stage(const HydraulicModel& model, const std::vector<Index>& pumps) {
        for (const Index link : pumps) {
            const Link& data = model.network.links[link];
            if (data.initial_status != LinkStatus::closed) {
                const PumpCurve& curve = model.pump_at(link).curve;
                const double speed = data.pump()->speed;
                // Constant power has no ends, so it is drawn about its first guess.
                const bool has_ends = std::isfinite(curve.max_flow);
                const double first =
                    has_ends ? curve.hump().value_or(Point{}).x : 0.2 * curve.design_flow;
                const double last = has_ends ? end_of_curve(model.network, model.pump_at(link))
                                             : 5.0 * curve.design_flow;
                units_.push_back({&curve, speed, has_ends, speed * first, speed * last});
            }
        }
    }

    [[nodiscard]] std::vector<Point> curve() const {
        std::vector<Point> points;
        if (units_.size() == 1) {
            const Member& unit = units_.front();
            for (int at = 0; at <= curve_points; ++at) {
                const double flow = std::lerp(unit.has_ends ? 0.0 : unit.first, unit.last,
                                              static_cast<double>(at) / curve_points);
                points.push_back({flow, unit.head(flow)});
            }
            return points;
        }
        double top = 0.0;
        double bottom = 0.0;
        for (const Member& unit : units_) {
            top = std::max(top, unit.head(unit.first));
            bottom = std::max(bottom, unit.head(unit.last));
        }
        for (int at = 0; at <= curve_points && !units_.empty(); ++at) {
            const double head = std::lerp(top, bottom, std::pow(1.0 * at / curve_points, 2.0));
            double flow = 0.0;
            for (const Member& unit : units_) {
                const auto excess = [&](double q) { return unit.head(q) - head; };
                flow += excess(unit.first) < 0.0
                            ? 0.0
                            : root_between(excess, unit.first, unit.last, 1e-6);
            }
            points.push_back({flow, head});
        }
        return points;
    }

private:
    struct Member {
        const PumpCurve* curve;
        double speed;
        bool has_ends;
        double first;  ///< The flows between which its head falls.
        double last;

        [[nodiscard]] double head(double flow) const { return head_at(*curve, flow, speed); }
    };

    std::vector<Member> units_;
};

std::vector<Point> curve_of(const Rig& rig, const HydraulicModel& model) {
    std::vector<Point> sum;
    for (const std::vector<Index>& pumps : rig.stages()) {
        const std::vector<Point> stage = Stage{model, pumps}.curve();
        if (sum.empty() || stage.empty()) {
            sum.insert(sum.end(), stage.begin(), stage.end());
            continue;
        }
        std::erase_if(sum, [&](Point point) { return point.x > stage.back().x; });
        for (Point& point : sum) {
            point.y += interpolate(stage, point.x);
        }
    }
    return sum;
}

void warn(const Duty& duty, std::size_t operation, std::vector<Warning>& warnings) {
    using Kind = Warning::Kind;
    for (const WorkingPoint& pump : duty.pumps) {
        const auto add = [&](Kind kind, double value = 0.0, double limit = 0.0) {
            const Warning warning{kind, operation, duty.lift, pump.link, value, limit};
            const auto same = std::ranges::find_if(warnings, [&](const Warning& each) {
                return each.kind == kind && each.link == pump.link;
            });
            if (same == warnings.end()) {
                warnings.push_back(warning);
            } else if (std::abs(value - limit) > std::abs(same->value - same->limit)) {
                *same = warning;
            }
        };
        if (!duty.is_solved || !pump.delivers) {
            add(duty.is_solved ? Kind::cannot_lift : Kind::unsolved);
            continue;
        }
        const double required = pump.npsh_required.value_or(0.0);
        if (pump.npsh_available < required) {
            add(Kind::cavitation, pump.npsh_available, required);
        } else if (pump.npsh_available < required + least_npsh_margin) {
            add(Kind::low_npsh_margin, pump.npsh_available, required + least_npsh_margin);
        }
        if (const double share = pump.share_of_curve.value_or(0.0); share > 1.0) {
            add(Kind::off_curve, share, 1.0);
        }
        if (pump.is_on_hump) {
            add(Kind::on_hump);
        }
        if (const double load = pump.motor_load.value_or(0.0); load > 1.0) {
            add(Kind::motor_overload, load, 1.0);
        }
        const double share = pump.share_of_best.value_or(1.0);
        const double nearest = std::clamp(share, least_share_of_best, greatest_share_of_best);
        if (share != nearest) {
            add(Kind::far_from_best, share, nearest);
        }
    }
}

class StationStudy {
public:
    StationStudy(const Network& network, const design::Data& data, const Rig& rig,
                 StationResult& result)
        : network_{network}, data_{data}, site_{data.site_of(network)}, rig_{rig}, result_{result} {
        if (rig.has_levels()) {
            lifts_ = {Lift::modelled, Lift::highest, Lift::lowest};
        }
    }

    void find_duties() {
        for (const Arrangement& arrangement : arrangements_of(rig_, result_.station)) {
            Operation operation{arrangement, {}, {}};
            for (const Lift lift : lifts_) {
                const auto steady = rig_.solve(rig_.set_up(arrangement, lift));
                Duty duty{lift, steady->is_solved(), rig_.duty_of(*steady), {}};
                for (const Index link : arrangement.pumps) {
                    duty.pumps.push_back(working_point(steady->model(), steady->state(),
                                                       data_.pump(link), site_, link,
                                                       arrangement.copies));
                }
                if (!arrangement.is_trial()) {
                    warn(duty, result_.operations.size(), result_.warnings);
                }
                if (lift == Lift::modelled) {
                    operation.curve = curve_of(rig_, steady->model());
                }
                operation.duties.push_back(std::move(duty));
            }
            result_.operations.push_back(std::move(operation));
        }
    }

    void find_system_curves() {
        double last = 0.0;
        for (const Operation& operation : result_.operations) {
            last = std::max(last, operation.curve.empty() ? 0.0 : operation.curve.back().x);
            last = std::max(last, 1.1 * operation.duties.back().point.x);
        }
        for (const Lift lift : lifts_) {
            SystemCurve curve{lift, {}};
            const Network set_up = rig_.set_up({rig_.duty()}, lift);
            for (int at = 0; at <= system_points; ++at) {
                const double flow = last * std::max(1.0 * at / system_points, 0.005);
                if (const auto point = rig_.system_at(set_up, flow)) {
                    curve.points.push_back(*point);
                }
            }
            result_.system.push_back(std::move(curve));
        }
    }

    void find_npsh_curves() {
        const Index lead = rig_.stages().front().front();
        const design::PumpData& data = data_.pump(lead);
        const Network set_up = rig_.set_up({rig_.duty()}, Lift::highest);
        const auto full = rig_.solve(set_up);
        const std::vector<Point> own = Stage{full->model(), {lead}}.curve();
        for (std::size_t at = 1; at < own.size(); at += 3) {
            Network trial = set_up;
            design::give_line(trial.links[lead], 2e5, 2e5 / own[at].x);
            const auto steady = rig_.solve(std::move(trial));
            const WorkingPoint point =
                working_point(steady->model(), steady->state(), data, site_, lead);
            if (steady->is_solved() && point.flow > 0.99 * own[at].x) {
                result_.npsh_available.push_back({point.flow, point.npsh_available});
            }
            if (!data.npsh_required.empty()) {
                const double speed = set_up.links[lead].pump()->speed;
                result_.npsh_required.push_back({own[at].x, npsh_required(data, own[at].x, speed)});
            }
        }
    }

    /// From the run if it spans some time, and otherwise from the duty point.
    void find_use(const RunSummary& run, const CycleLog& log) {
        const design::Station& station = result_.station;
        const Duty& duty = result_.operations.front().duties.front();
        const auto seconds_a_day = static_cast<double>(day);
        double power = 0.0;
        double largest_flow = 0.0;
        for (const Operation& operation : result_.operations) {
            for (const WorkingPoint& pump : operation.duties.back().pumps) {
                largest_flow =
                    std::max(largest_flow, operation.arrangement.is_trial() ? 0.0 : pump.flow);
            }
        }
        for (const WorkingPoint& pump : duty.pumps) {
            power += pump.power / 1e3;
        }
        result_.working_volume = working_volume(network_, station, rig_.well());
        if (result_.working_volume) {
            result_.greatest_starts = most_starts_an_hour(*result_.working_volume, largest_flow);
        }
        const bool has_run = run.completed && network_.times.duration > 0;
        if (has_run && !station.daily_time) {
            for (const PumpEnergy& pump : report_energy(network_, run.energy).pumps) {
                if (std::ranges::find(station.pumps, pump.link) != station.pumps.end()) {
                    result_.daily_energy += pump.daily_energy;
                    result_.daily_cost += pump.daily_cost;
                }
            }
            result_.daily_time = power > 0.0 ? result_.daily_energy / power * hour : 0.0;
        } else {
            const double share =
                station.inflow && duty.point.x > 0.0 ? *station.inflow / duty.point.x : 1.0;
            result_.daily_time = station.daily_time.value_or(std::min(share, 1.0) * seconds_a_day);
            for (const WorkingPoint& pump : duty.pumps) {
                const double energy = pump.power / 1e3 * result_.daily_time / hour;
                result_.daily_energy += energy;
                result_.daily_cost += energy * mean_price(*network_.links[pump.link].pump());
            }
        }
        for (const Index pump : has_run ? station.pumps : std::vector<Index>{}) {
            result_.simulated_starts =
                std::max(result_.simulated_starts.value_or(0), log.of(pump).most_starts);
        }
    }

private:
    [[nodiscard]] double mean_price(const Pump& pump) const {
        const double price = pump.energy_price > 0.0 ? pump.energy_price : network_.energy.price;
        const auto tariff = pump.price_pattern ? pump.price_pattern : network_.energy.price_pattern;
        return price * (tariff ? design::mean_factor(network_.patterns[*tariff]) : 1.0);
    }

    const Network& network_;
    const design::Data& data_;
    Site site_;
    const Rig& rig_;
    StationResult& result_;
    std::vector<Lift> lifts_{Lift::modelled};
};

}  // namespace

Summary study(const Network& network, const Options& options) {
    Summary summary;
    const design::Data& data = options.design;
    std::vector<design::Station> stations = design::stations_of(network, data);
    stations.resize(data.stations.empty() ? stations.size() : data.stations.size());
    if (stations.empty()) {
        summary.diagnostics.push_back({Code::bad_study_value, "the model has no pump"});
        return summary;
    }
    const std::optional<Network> frozen = design::frozen_at(network, data.start);
    if (!frozen) {
        summary.diagnostics.push_back(design::no_starting_state(data.start));
        return summary;
    }
    const auto report = [&] {
        if (options.progress) {
            options.progress(static_cast<double>(summary.stations.size()) / count_of(stations));
        }
        return true;
    };
    Network hydraulic = network;
    hydraulic.quality.analysis = QualityAnalysis::none;
    CycleLog log{network};
    const RunSummary whole = run(hydraulic, std::array<ResultSink*, 1>{&log},
                                 {.keep_going = [&](const RunProgress&) { return report(); }});
    summary.diagnostics = whole.diagnostics;
    const auto topology = std::make_shared<const Topology>(network);
    for (const design::Station& station : stations) {
        report();
        StationResult& result = summary.stations.emplace_back();
        result.station = station;
        const Rig rig{network, *frozen, topology, data, station};
        StationStudy work{network, data, rig, result};
        work.find_duties();
        work.find_system_curves();
        work.find_npsh_curves();
        work.find_use(whole, log);
        if (!station.candidates.empty()) {
            const Duty& duty = result.operations.front().duties.front();
            if (const auto refusal = rank_mains(network, data, rig, duty, result)) {
                summary.diagnostics.push_back(*refusal);
            }
        }
    }
    summary.completed = !has_errors(summary.diagnostics);
    return summary;
}

}  // namespace caudal::pump
