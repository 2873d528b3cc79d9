#include "engine/surge/selection.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "engine/surge/air_valve_search.hpp"
#include "engine/surge/design_search.hpp"

namespace caudal::surge {
namespace {

/// A design that passes at one step is run again at shorter ones.
void prove(DesignRunner& runner, const std::vector<Design>& designs,
           std::vector<Verdict>& verdicts) {
    std::vector<std::size_t> places;
    std::vector<Design> passing;
    for (std::size_t at = 0; at < designs.size(); ++at) {
        if (result_of(verdicts[at]) == "pass") {
            places.push_back(at);
            passing.push_back(designs[at]);
        }
    }
    std::vector<Verdict> proven = runner(passing, Rigour::proof);
    for (std::size_t at = 0; at < places.size(); ++at) {
        verdicts[places[at]] = std::move(proven[at]);
    }
}

AirValvePlan search_air_valves(const Network& network, DesignRunner& runner, const Design& design,
                               const AirValveSearch& search) {
    AirValvePlan plan = plan_air_valves(
        network, search, design.devices, [&](const std::vector<Device>& valves, bool is_proof) {
            Design trial = design;
            trial.devices.insert(trial.devices.end(), valves.begin(), valves.end());
            return runner({trial}, is_proof ? Rigour::proof : Rigour::screening).front();
        });
    plan.design = design.name;
    return plan;
}

auto rank_of(const Verdict& verdict) {
    const double room = verdict.margin.value_or(-verdict.highest.value_or(PressurePeak{}).pressure);
    return std::tuple{!verdict.has_run,
                      !verdict.passes,
                      !verdict.is_inconclusive,
                      verdict.passes && verdict.is_failure_case,
                      verdict.passes ? verdict.cost.value_or(HUGE_VAL) : 0.0,
                      -room};
}

}  // namespace

std::vector<std::vector<SurgeEvent>*> event_lists(SurgeOptions& options,
                                                  DesignSelection& selection) {
    std::vector lists{&options.events};
    for (Alternative& each : selection.alternatives) {
        if (each.events) {
            lists.push_back(&*each.events);
        }
    }
    return lists;
}

std::vector<std::vector<Device>*> device_lists(SurgeOptions& options, DesignSelection& selection) {
    std::vector lists{&options.devices};
    for (Alternative& each : selection.alternatives) {
        if (each.devices) {
            lists.push_back(&*each.devices);
        }
    }
    if (selection.air_valves) {
        lists.push_back(&selection.air_valves->candidates);
    }
    return lists;
}

std::vector<double> DesignSelection::wave_speed_factors() const {
    return wave_speed_spread > 0.0
               ? std::vector{1.0, 1.0 - wave_speed_spread, 1.0 + wave_speed_spread}
               : std::vector{1.0};
}

void scale_wave_speeds(SurgeOptions& options, double factor) {
    for (PipeOptions& pipe : options.pipes) {
        pipe.wave_speed *= factor;
    }
    if (options.time_step) {
        *options.time_step /= factor;
    }
}

DesignChoice select(const Network& network, const SurgeOptions& options,
                    const DesignSelection& selection, const Progress& progress) {
    const std::vector<Design> searched = basic_designs(options, selection);
    const std::vector<Design> designs = swept_designs(network, searched, selection);

    DesignRunner runner{network, options, selection.wave_speed_factors(), progress};
    runner.expected = static_cast<double>(designs.size() + (search_samples + 5) * searched.size() *
                                                               selection.searches.size());
    if (const auto& search = selection.air_valves) {
        runner.expected += static_cast<double>(2 * searched.size() * search->candidates.size());
    }
    DesignChoice choice;
    if (selection.has_table()) {
        choice.ranking = runner(designs, Rigour::screening);
        if (options.check_step) {
            prove(runner, designs, choice.ranking);
        }
        std::ranges::stable_sort(choice.ranking, {}, rank_of);
    }
    runner.excuses_rest = true;
    for (const DesignSearch& search : selection.searches) {
        for (const Design& design : searched) {
            if (has_variable(design, search.variable)) {
                choice.searches.push_back(search_design(runner, design, search));
            }
        }
    }
    for (std::size_t at = 0; selection.air_valves && at < searched.size(); ++at) {
        choice.air_valves.push_back(
            search_air_valves(network, runner, searched[at], *selection.air_valves));
    }
    choice.is_cancelled = runner.is_cancelled;
    return choice;
}

}  // namespace caudal::surge
