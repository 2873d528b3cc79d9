#include "engine/studies/check/check.hpp"

#include <algorithm>
#include <limits>

#include "engine/run/run.hpp"
#include "engine/studies/check/metric.hpp"
#include "engine/studies/layout.hpp"
#include "engine/surge/surge.hpp"

namespace caudal::check {
namespace {

using When = Metric::When;

std::vector<Metric> all_metrics() {
    std::vector<Metric> all;
    for (const auto metrics : {pipe_metrics(), pump_metrics(), supply_metrics()}) {
        all.insert(all.end(), metrics.begin(), metrics.end());
    }
    return all;
}

template <class Item>
bool admits(const std::vector<Item>& list, Item item) {
    return list.empty() || std::ranges::find(list, item) != list.end();
}

bool simulates_chlorine(const Network& network) {
    std::string name = network.quality.chemical;
    std::ranges::transform(name, name.begin(), [](char c) { return static_cast<char>(c | 0x20); });
    return network.quality.analysis == QualityAnalysis::chemical && network.times.duration > 0 &&
           (name.find("chlorine") != std::string::npos || name.starts_with("cloro") ||
            name == "cl" || name == "cl2");
}

void select_pipes(const Scene& scene, Trial& trial) {
    const Rule& rule = trial.judge.rule;
    std::map<design::Role, double> lengths;
    for (Index link = 0; link < scene.network.links.size(); ++link) {
        const Pipe* pipe = scene.network.links[link].pipe();
        if (pipe != nullptr && admits(rule.roles, scene.roles[link])) {
            trial.pipes.push_back(link);
            lengths[scene.roles[link]] += pipe->length;
        }
    }
    if (trial.pipes.empty() && !rule.roles.empty()) {
        trial.judge.lack(Lack::Kind::role);
    }
    std::erase_if(trial.pipes, [&](Index link) {
        const design::PipeData& pipe = scene.data.pipe(link);
        if (lengths[scene.roles[link]] <= rule.longer_than.value_or(0.0)) {
            return true;
        }
        if (!rule.only_unlined || pipe.material.empty()) {
            return false;
        }
        const bool can_rust = rule.min.by_material.contains(pipe.material);
        if (can_rust && !pipe.lined) {
            trial.judge.lack_key("pipe.lined", ElementRef::link(link));
        }
        return !can_rust || pipe.lined.value_or(true);
    });
}

void select_junctions(const Scene& scene, Trial& trial) {
    const Rule& rule = trial.judge.rule;
    const std::vector<Index>& exempt = scene.data.exempt;
    for (Index node = 0; node < scene.topology->junctions; ++node) {
        const bool has_role = std::ranges::any_of(scene.topology->adjacency.at(node), [&](auto at) {
            return admits(rule.roles, scene.roles[at.edge]);
        });
        if (has_role && (!rule.has_exceptions || std::ranges::count(exempt, node) == 0) &&
            (rule.junctions != Junctions::demand ||
             design::draws_water(scene.network.nodes[node]))) {
            trial.junctions.push_back(node);
        }
    }
    if (trial.junctions.empty() && rule.junctions == Junctions::demand) {
        trial.judge.lack(Lack::Kind::demand);
    }
}

/// Shows each state to the rules that judge such states.
class Court final : public ResultSink {
public:
    Court(Scene& scene, design::Service service)
        : scene_{scene},
          model_{scene.network, scene.topology},
          areas_{design::areas_of(scene.network, scene.data.fire)},
          has_run_(scene.network.links.size()) {
        const std::vector<Metric> metrics = all_metrics();
        for (const Rule& rule : scene.options.profile.rules) {
            Case& added = cases_.emplace_back(Case{{Judge{scene.network, rule}, {}, {}, {}}, {}});
            if (admits(rule.services, service) && (!rule.only_in_outbreak || scene.data.outbreak) &&
                admits(rule.formulas, scene.network.hydraulics.friction)) {
                open(added, metrics);
            }
        }
    }

    void step(const State& state, const Step& step) override {
        double demand = 0.0;
        for (const double each : state.required_demand) {
            demand += std::max(each, 0.0);
        }
        volume_ += last_demand_ * static_cast<double>(state.time - last_time_);
        last_demand_ = demand;
        last_time_ = state.time;
        DemandRange& range = scene_.demand;
        range = {state.time == 0 ? demand : std::min(range.least, demand),
                 state.time == 0 ? demand : volume_ / static_cast<double>(state.time),
                 std::max(range.greatest, demand)};
        // A model with every area open at once is no state of the design.
        if (scene_.data.fire.areas.empty()) {
            hear(model_, state, step.balance <= Balance::unstable, areas_.front(),
                 {Condition::run, time_of(state.time)});
        }
    }

    /// The first days of a run show the initial quality more than the network's.
    void period(Seconds report_time, const State& state, const QualityValues& quality) override {
        if (!quality.node.empty() && report_time > 0 &&
            report_time >= scene_.network.times.duration - day) {
            scene_.quality = quality.node;
            measure(When::quality, {Condition::run, time_of(state.time)});
            has_seen_quality_ = true;
        }
    }

    void hear_areas(const std::optional<Network>& frozen) {
        for (const design::Area& area : scene_.data.fire.areas) {
            if (!frozen) {
                lack_solution();
                return;
            }
            Network open = *frozen;
            design::open_only(open, scene_.data.fire, area);
            const design::Steady steady{std::move(open), scene_.topology};
            hear(steady.model(), steady.state(), steady.is_solved(), area,
                 {Condition::area, {}, area.name});
        }
    }

    /// At both ends of the levels that the design gives: all duty pumps, and each pump alone.
    void hear_levels() {
        for (const pump::Rig& rig : scene_.rigs) {
            if (!rig.has_given_levels() || !scene_.data.fire.areas.empty()) {
                continue;
            }
            std::vector<std::vector<Index>> sets{rig.duty()};
            for (const Index pump : rig.stages().size() == 1 ? rig.stages()[0] : sets[0]) {
                sets.push_back(rig.stages().size() == 1 ? std::vector{pump} : rig.duty());
            }
            for (const std::vector<Index>& pumps : sets) {
                for (const auto& [lift, condition] :
                     {std::pair{pump::Lift::highest, Condition::highest_lift},
                      {pump::Lift::lowest, Condition::lowest_lift}}) {
                    const auto steady = rig.solve(rig.set_up({pumps}, lift));
                    hear(steady->model(), steady->state(), steady->is_solved(), areas_.front(),
                         {condition});
                }
            }
        }
    }

    void lack_solution() {
        for (Case& each : cases_) {
            if (each.metric.when != When::once) {
                each.trial.judge.lack(Lack::Kind::solution);
            }
        }
    }

    std::vector<RuleResult> close() {
        measure(When::once, {});
        std::vector<RuleResult> results;
        for (auto& [trial, metric] : cases_) {
            for (const Index pump :
                 metric.when == When::pump_instant ? trial.pumps : std::vector<Index>{}) {
                if (!has_run_[pump] && !scene_.data.pump(pump).standby.value_or(false)) {
                    trial.judge.lack(Lack::Kind::idle_pump, ElementRef::link(pump));
                }
            }
            if (metric.when == When::quality && !has_seen_quality_) {
                trial.judge.lack(Lack::Kind::duration);
            }
            results.push_back(trial.judge.result());
        }
        return results;
    }

private:
    struct Case {
        Trial trial;
        Metric metric;
    };

    [[nodiscard]] std::optional<double> time_of(Seconds time) const {
        return scene_.network.times.duration > 0 ? std::optional{static_cast<double>(time)}
                                                 : std::nullopt;
    }

    void open(Case& opened, const std::vector<Metric>& metrics) const {
        Trial& trial = opened.trial;
        const Rule& rule = trial.judge.rule;
        const auto metric =
            std::ranges::find(metrics, rule.metric, [](const Metric& m) { return m.info.name; });
        if (!rule.declared.empty()) {
            const auto given = scene_.data.declared.find(rule.declared);
            trial.judge.see_given(
                {},
                given != scene_.data.declared.end() ? std::optional{given->second} : std::nullopt,
                "declared." + rule.declared);
        } else if (metric == metrics.end()) {
            trial.judge.lack(Lack::Kind::review);
        } else if (metric->when == When::quality && !simulates_chlorine(scene_.network)) {
            trial.judge.lack(Lack::Kind::chlorine);
        } else {
            opened.metric = *metric;
            select_pipes(scene_, trial);
            select_junctions(scene_, trial);
            for (const PumpModel& pump : model_.pumps) {
                trial.pumps.push_back(pump.link);
            }
        }
    }

    void measure(When when, const Occasion& occasion) {
        for (auto& [trial, metric] : cases_) {
            if (metric.measure != nullptr && metric.when == when) {
                trial.judge.occasion = occasion;
                metric.measure(scene_, trial);
            }
        }
    }

    void hear(const HydraulicModel& model, const State& state, bool is_solved,
              const design::Area& area, const Occasion& occasion) {
        if (!is_solved) {
            lack_solution();
            return;
        }
        scene_.model = &model;
        scene_.state = &state;
        scene_.area = &area;
        measure(When::instant, occasion);
        measure(When::pump_instant, occasion);
        for (const PumpModel& pump : model.pumps) {
            has_run_[pump.link] = has_run_[pump.link] || pump::delivers(state, pump.link);
        }
    }

    Scene& scene_;
    HydraulicModel model_;
    std::vector<design::Area> areas_;
    std::vector<Case> cases_;
    std::vector<bool> has_run_;  ///< By link.
    bool has_seen_quality_ = false;
    Seconds last_time_ = 0;
    double last_demand_ = 0.0;
    double volume_ = 0.0;
};

}  // namespace

std::vector<MetricInfo> metric_catalogue() {
    std::vector<MetricInfo> catalogue;
    for (const Metric& metric : all_metrics()) {
        catalogue.push_back(metric.info);
    }
    return catalogue;
}

std::size_t Summary::count(Status status) const {
    return static_cast<std::size_t>(std::ranges::count(rules, status, &RuleResult::status));
}

Summary evaluate(const Network& network, const Options& options) {
    const design::Data& data = options.design;
    const auto topology = std::make_shared<const Topology>(network);
    Summary summary;
    summary.service = data.service.value_or(options.profile.service);
    summary.roles = design::roles_of(network, *topology, data);
    Scene scene{network,
                options,
                data,
                data.site_of(network),
                topology,
                summary.roles,
                design::stations_of(network, data)};
    const std::optional<Network> frozen = design::frozen_at(network, data.start);
    for (std::size_t at = 0; frozen && at < scene.stations.size(); ++at) {
        scene.rigs.emplace_back(network, *frozen, topology, data, scene.stations[at]);
    }
    const auto report = [&](double share) {
        if (options.progress) {
            options.progress(share);
        }
        return true;
    };

    Court court{scene, summary.service};
    pump::CycleLog cycles{network};
    std::vector<ResultSink*> sinks = options.sinks;
    sinks.insert(sinks.end(), {&court, &cycles});
    const auto keep_going = [&](const RunProgress& now) {
        return report(static_cast<double>(now.time) /
                      static_cast<double>(std::max<Seconds>(now.duration, 1)));
    };
    const RunSummary whole =
        run(network, sinks,
            {.threads = options.threads, .keep_going = keep_going, .topology = topology});
    summary.completed = whole.completed;
    summary.diagnostics = whole.diagnostics;
    if (whole.completed) {
        scene.cycles = &cycles;
    } else {
        court.lack_solution();
    }
    court.hear_areas(frozen);
    court.hear_levels();

    if (options.surge) {
        surge::Summary transient = surge::simulate(network, *options.surge, report);
        summary.diagnostics.insert(summary.diagnostics.end(), transient.diagnostics.begin(),
                                   transient.diagnostics.end());
        if (transient.outcome == surge::Outcome::completed) {
            scene.surge = &summary.surge.emplace(std::move(transient));
        }
        summary.completed = summary.completed && summary.surge;
    }
    summary.rules = court.close();
    return summary;
}

}  // namespace caudal::check
