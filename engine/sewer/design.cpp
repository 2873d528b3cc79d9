#include "engine/sewer/design.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "engine/sewer/reach_limits.hpp"

namespace caudal::sewer {
namespace {

constexpr double no_way = HUGE_VAL;  // The cost of what cannot be built.
constexpr std::size_t most_conflicts = 20;
constexpr double most_states = 1e8;  // At 12 bytes each.

/// Costs by the level of an invert.
struct LevelCosts {
    LevelCosts() = default;
    LevelCosts(StepRange range, double cost) : levels{range}, costs(range.places(), cost) {}

    [[nodiscard]] double at(std::int64_t level) const { return costs[levels.place(level)]; }

    StepRange levels;
    std::vector<double> costs;
};

/// Lowers each cost of `to` to the least of `from` that stands higher by one of `rises`, and tells
/// `took` the places of both. A queue of rising costs makes the work linear.
template <class Took>
void take_least(const LevelCosts& from, StepRange rises, LevelCosts& to, Took took) {
    std::vector<std::int64_t> queue(from.costs.size());
    std::size_t first = 0;
    std::size_t end = 0;
    std::int64_t next = from.levels.low;
    for (std::size_t at = 0; at < to.costs.size(); ++at) {
        const std::int64_t level = to.levels.low + static_cast<std::int64_t>(at);
        for (; next <= std::min(level + rises.high, from.levels.high); ++next) {
            while (end > first && from.at(queue[end - 1]) >= from.at(next)) {
                --end;
            }
            queue[end++] = next;
        }
        while (first < end && queue[first] < level + rises.low) {
            ++first;
        }
        if (first < end && from.at(queue[first]) < to.costs[at]) {
            to.costs[at] = from.at(queue[first]);
            took(at, queue[first]);
        }
    }
}

/// One pipe in one reach.
struct PipeOption {
    LevelCosts arriving;              ///< With all above it, by its lower invert.
    std::vector<std::int32_t> falls;  ///< That give those costs.
    Point drop;
    Point side_drop;
    double highest_water = 0.0;
    EntryHeights entry;
};

using ReachOptions = std::vector<PipeOption>;  ///< By the catalogue's pipes.

bool can_be_built(const ReachOptions& options) {
    return std::ranges::any_of(options, [](const PipeOption& option) {
        return std::ranges::any_of(option.arriving.costs,
                                   [](double cost) { return cost < no_way; });
    });
}

struct PipeChoice {
    std::size_t pipe = 0;
    std::int64_t level = 0;  ///< Of the lower invert.
    double cost = no_way;
};

/// By reach: the least design flows and perhaps the greatest, at which the rules must hold.
using FlowCases = std::vector<std::vector<DesignFlows>>;

class TreeSearch {
public:
    TreeSearch(const DesignSetting& setting, const ReachDemands& demands, const FlowCases& cases)
        : setting_{setting},
          tree_{setting.tree},
          basis_{setting.basis},
          demands_{demands},
          cases_{cases},
          options_(cases.size()) {}

    /// Fills the tables. Returns the reaches that cannot be built, though all above them can.
    std::vector<Index> search(const std::function<void(double)>& progress) {
        std::vector<Index> blocked;
        std::vector<bool> is_cut_off(setting_.layout.manholes.size());
        double done = 0.0;
        for (const Index at : tree_.downward()) {
            const Reach& reach = setting_.layout.reaches[at];
            if (!is_cut_off[reach.from]) {
                options_[at] = options_of(at, demands_);
            }
            if (!can_be_built(options_[at])) {
                is_cut_off[reach.to] = true;
                if (!is_cut_off[reach.from] && blocked.size() < most_conflicts) {
                    blocked.push_back(at);
                }
            }
            if (progress) {
                progress(++done / static_cast<double>(options_.size()));
            }
        }
        return blocked;
    }

    /// Leaves out each demand in turn, for good if the reach still cannot be built without it.
    [[nodiscard]] ReachDemands conflict_at(Index reach) const {
        ReachDemands demands = demands_;
        for (bool* asked : {&demands.has_inlets, &demands.has_outfall, &demands.has_capacity,
                            &demands.has_cover}) {
            *asked = false;
            *asked = can_be_built(options_of(reach, demands));
        }
        for (std::size_t at = demands.rules.size(); at-- > 0;) {
            ReachDemands fewer = demands;
            fewer.rules.erase(fewer.rules.begin() + static_cast<std::ptrdiff_t>(at));
            if (!can_be_built(options_of(reach, fewer))) {
                demands = std::move(fewer);
            }
        }
        return demands;
    }

    /// Goes back up the trees, after a search that nothing blocked.
    [[nodiscard]] SewerDesign cheapest() const {
        SewerDesign design;
        SewerSystem& system = design.system.emplace(setting_.layout);
        design.choices.resize(options_.size());
        design.costs.resize(options_.size());
        std::vector<PipeChoice> chosen(options_.size());
        for (std::size_t turn = tree_.downward().size(); turn-- > 0;) {
            const Index at = tree_.downward()[turn];
            Reach& reach = system.reaches[at];
            if (!tree_.leaving(reach.to)) {
                chosen[at] = best_of(
                    at, [&](std::size_t pipe) { return options_[at][pipe].arriving.levels; });
            }
            const PipeChoice choice = chosen[at];
            const PipeOption& option = options_[at][choice.pipe];
            const std::int64_t head =
                choice.level + option.falls[option.arriving.levels.place(choice.level)];
            choose_inlets(reach.from, choice.pipe, option.entry, head, chosen);

            reach.pipe = basis_.catalogue[choice.pipe].pipe;
            reach.barrels = 1.0;
            reach.upstream_invert = height_of(head);
            reach.downstream_invert = height_of(choice.level);
            system.manholes[reach.from].invert = reach.upstream_invert;
            std::optional<double>& floor = system.manholes[reach.to].invert;
            floor = std::min(floor.value_or(HUGE_VAL), reach.downstream_invert);
            design.choices[at] = choice.pipe;
            design.costs[at] =
                cost_of(basis_, basis_.catalogue[choice.pipe], reach.length,
                        depth_at(reach.from, head), depth_at(reach.to, choice.level));
        }
        return design;
    }

private:
    [[nodiscard]] double bore_of(std::size_t pipe) const {
        return basis_.catalogue[pipe].pipe.section.height;
    }
    [[nodiscard]] double height_of(std::int64_t level) const {
        return static_cast<double>(level) * basis_.step;
    }
    [[nodiscard]] double depth_at(Index manhole, std::int64_t level) const {
        return setting_.layout.manholes[manhole].ground.value_or(0.0) - height_of(level);
    }

    /// A rule on side drops ties the inlets of a manhole together. They are free of each other
    /// again once the largest of their bores is fixed, so each such bore is tried.
    [[nodiscard]] std::vector<double> largest_inlets(Index manhole, std::size_t outlet) const {
        const bool are_tied = tree_.entering(manhole).size() > 1 &&
                              std::ranges::any_of(demands_.rules, [](const SewerRule* rule) {
                                  return rule->metric->basis == SewerMetric::Basis::side_drop;
                              });
        std::vector<double> bores;
        for (std::size_t pipe = 0; pipe < basis_.catalogue.size(); ++pipe) {
            if (are_tied ? bore_of(pipe) <= bore_of(outlet) : pipe == outlet) {
                bores.push_back(bore_of(pipe));
            }
        }
        return bores;
    }

    /// How far above the outlet's invert a pipe may enter.
    [[nodiscard]] StepRange drops_of(Index inlet, std::size_t pipe, double largest,
                                     EntryHeights entry) const {
        if (bore_of(pipe) > largest) {
            return {};
        }
        const PipeOption& option = options_[inlet][pipe];
        Point drop{std::max({option.drop.x, entry.crown - bore_of(pipe),
                             entry.water - option.highest_water}),
                   option.drop.y};
        if (bore_of(pipe) < largest &&
            tree_.entering(setting_.layout.reaches[inlet].to).size() > 1) {
            drop = {std::max(drop.x, option.side_drop.x * largest),
                    std::min(drop.y, option.side_drop.y * largest)};
        }
        return steps_between(drop.x, drop.y, basis_.step);
    }

    /// The least cost of all above a manhole, by the invert of the pipe that leaves it.
    [[nodiscard]] LevelCosts costs_above(Index manhole, std::size_t outlet, EntryHeights entry,
                                         StepRange levels) const {
        LevelCosts least{levels, no_way};
        for (const double largest : largest_inlets(manhole, outlet)) {
            LevelCosts sum{levels, 0.0};
            for (const Index inlet : tree_.entering(manhole)) {
                LevelCosts best{levels, no_way};
                for (std::size_t pipe = 0; pipe < basis_.catalogue.size(); ++pipe) {
                    const StepRange drops = drops_of(inlet, pipe, largest, entry);
                    const LevelCosts& arriving = options_[inlet][pipe].arriving;
                    if (drops.size() > 0 && !arriving.costs.empty()) {
                        take_least(arriving, drops, best, [](std::size_t, std::int64_t) {});
                    }
                }
                std::ranges::transform(sum.costs, best.costs, sum.costs.begin(), std::plus{});
            }
            std::ranges::transform(least.costs, sum.costs, least.costs.begin(), std::ranges::min);
        }
        return least;
    }

    [[nodiscard]] PipeOption option_of(Index at, std::size_t pipe,
                                       const ReachDemands& demands) const {
        const Reach& reach = setting_.layout.reaches[at];
        const CataloguePipe& item = basis_.catalogue[pipe];
        ReachLimits limits{setting_, demands, at, item.pipe, cases_[at]};
        const StepRange heads = limits.levels_at(reach.from);
        const StepRange ends = limits.levels_at(reach.to);
        if (heads.size() == 0 || ends.size() == 0) {
            return {};
        }
        const std::vector<StepRange> falls =
            limits.falls_within({heads.low - ends.high, heads.high - ends.low});
        if (falls.empty()) {
            return {};
        }
        PipeOption option{{ends, no_way},       std::vector<std::int32_t>(ends.places()),
                          limits.drop,          limits.side_drop,
                          limits.highest_water, limits.entry_heights()};
        LevelCosts leaving = demands.has_inlets ? costs_above(reach.from, pipe, option.entry, heads)
                                                : LevelCosts{heads, 0.0};
        // The cost is linear in the two depths, so each end bears a part of its own.
        const auto cost = [&](double upstream, double downstream) {
            return cost_of(basis_, item, reach.length, upstream, downstream).total();
        };
        const double fixed = cost(0.0, 0.0);
        const Point per_metre{cost(1.0, 0.0) - fixed, cost(0.0, 1.0) - fixed};
        for (std::int64_t level = heads.low; level <= heads.high; ++level) {
            leaving.costs[heads.place(level)] += fixed + per_metre.x * depth_at(reach.from, level);
        }
        for (const StepRange& range : falls) {
            take_least(leaving, range, option.arriving, [&](std::size_t end, std::int64_t head) {
                option.falls[end] =
                    static_cast<std::int32_t>(head - ends.low - static_cast<std::int64_t>(end));
            });
        }
        for (std::int64_t level = ends.low; level <= ends.high; ++level) {
            option.arriving.costs[ends.place(level)] += per_metre.y * depth_at(reach.to, level);
        }
        return option;
    }

    [[nodiscard]] ReachOptions options_of(Index reach, const ReachDemands& demands) const {
        ReachOptions options;
        options.reserve(basis_.catalogue.size());
        for (std::size_t pipe = 0; pipe < basis_.catalogue.size(); ++pipe) {
            options.push_back(option_of(reach, pipe, demands));
        }
        return options;
    }

    /// `levels_of` gives the lower inverts that each pipe may have. Of equal costs, the highest.
    template <class Levels>
    [[nodiscard]] PipeChoice best_of(Index reach, Levels levels_of) const {
        PipeChoice best;
        for (std::size_t pipe = 0; pipe < basis_.catalogue.size(); ++pipe) {
            const LevelCosts& arriving = options_[reach][pipe].arriving;
            const StepRange levels = levels_of(pipe);
            for (std::int64_t level = std::min(levels.high, arriving.levels.high);
                 level >= std::max(levels.low, arriving.levels.low); --level) {
                if (arriving.at(level) < best.cost) {
                    best = {pipe, level, arriving.at(level)};
                }
            }
        }
        return best;
    }

    void choose_inlets(Index manhole, std::size_t outlet, EntryHeights entry, std::int64_t floor,
                       std::vector<PipeChoice>& chosen) const {
        const std::span<const Index> inlets = tree_.entering(manhole);
        double least = no_way;
        for (const double largest : largest_inlets(manhole, outlet)) {
            std::vector<PipeChoice> choices;
            double sum = 0.0;
            for (const Index inlet : inlets) {
                choices.push_back(best_of(inlet, [&](std::size_t pipe) {
                    const StepRange drops = drops_of(inlet, pipe, largest, entry);
                    return StepRange{floor + drops.low, floor + drops.high};
                }));
                sum += choices.back().cost;
            }
            for (std::size_t at = 0; sum < least && at < inlets.size(); ++at) {
                chosen[inlets[at]] = choices[at];
            }
            least = std::min(least, sum);
        }
    }

    const DesignSetting& setting_;
    const SewerTree& tree_;
    const DesignBasis& basis_;
    const ReachDemands& demands_;
    const FlowCases& cases_;
    std::vector<ReachOptions> options_;  ///< By reach.
};

SewerDesign design_at(const DesignSetting& setting, const ReachDemands& demands,
                      const FlowCases& cases, const check::DesignProfile& profile,
                      const std::function<void(double)>& progress) {
    TreeSearch search{setting, demands, cases};
    const std::vector<Index> blocked = search.search(progress);
    if (blocked.empty()) {
        return search.cheapest();
    }
    SewerDesign none;
    for (const Index reach : blocked) {
        const ReachDemands least = search.conflict_at(reach);
        DesignConflict& conflict = none.conflicts.emplace_back(DesignConflict{
            reach, {}, least.has_capacity, least.has_inlets, least.has_outfall, least.has_cover});
        for (const SewerRule* each : least.rules) {
            conflict.rules.push_back(static_cast<std::size_t>(&each->rule - profile.rules.data()));
        }
    }
    return none;
}

FlowCases cases_of(const SystemFlows& flows) {
    FlowCases cases;
    for (const DesignFlows& each : flows.reaches) {
        cases.push_back({each});
    }
    return cases;
}

/// Takes in the flows that a design gave, with a margin so that the next design is likely to hold.
void widen(FlowCases& cases, const SystemFlows& flows, double margin) {
    for (std::size_t at = 0; at < cases.size(); ++at) {
        const DesignFlows& found = flows.reaches[at];
        const double spread = margin * std::min(found.storm, found.design);
        cases[at].resize(2, DesignFlows{cases[at].front()});
        cases[at].front().design = std::min(cases[at].front().design, found.design - spread);
        cases[at].back().design = std::max(cases[at].back().design, found.design + spread);
    }
}

bool holds_at(const DesignSetting& setting, const ReachDemands& demands, const SewerSystem& system,
              const SystemFlows& flows) {
    for (Index at = 0; at < system.reaches.size(); ++at) {
        const Reach& reach = system.reaches[at];
        const std::int64_t fall =
            std::llround((reach.upstream_invert - reach.downstream_invert) / setting.basis.step);
        ReachLimits limits{setting, demands, at, reach.pipe, {&flows.reaches[at], 1}};
        if (limits.falls_within({fall, fall}).empty()) {
            return false;
        }
    }
    return true;
}

}  // namespace

ReachCost cost_of(const DesignBasis& basis, const CataloguePipe& pipe, double length,
                  double upstream_depth, double downstream_depth) {
    const double wall = pipe.pipe.wall.value_or(0.0);
    const double width = pipe.pipe.section.height + 2.0 * (wall + basis.trench_margin);
    const double volume = length * width * ((upstream_depth + downstream_depth) / 2.0 + wall);
    return {volume, pipe.price * length, basis.excavation_price * volume,
            basis.manhole_price * upstream_depth};
}

SewerDesign design_sewer(const SewerSystem& layout, const SewerTree& tree, const FlowBasis& flows,
                         const check::DesignProfile& profile, const DesignBasis& basis,
                         const std::function<void(double)>& progress) {
    SewerDesign design;
    const double states = static_cast<double>(layout.reaches.size() * basis.catalogue.size()) *
                          basis.max_depth / basis.step;
    constexpr std::array first_guesses{2.0, 0.75, 5.0};  // Of the velocity, in m/s.
    design.diagnostics = design_flows(layout, tree, flows, first_guesses.front()).diagnostics;
    if (states > most_states) {
        design.diagnostics.push_back(
            {Code::too_large,
             fmt::format(
                 "the design has {:.3g} choices of pipe and level, and the limit is {:.3g}; "
                 "take a longer step, less depth or fewer pipes",
                 states, most_states)});
    }
    if (has_errors(design.diagnostics)) {
        return design;
    }
    std::vector<SewerRule> rules;
    rules.reserve(profile.rules.size());
    ReachDemands demands;
    for (const check::DesignRule& rule : profile.rules) {
        const SewerRule& bound = rules.emplace_back(rule, flows.kind);
        if (bound.is_in_force() && bound.metric != nullptr && rule.is_mandatory &&
            !rule.is_for_review) {
            demands.rules.push_back(&bound);
            if (bound.metric->basis == SewerMetric::Basis::cover) {
                demands.cover_rules.push_back(&bound);
            }
        }
    }
    const DesignSetting setting{layout, tree, flows, basis};
    FlowCases cases;
    for (const double velocity : first_guesses) {
        cases = cases_of(design_flows(layout, tree, flows, velocity));
        design = design_at(setting, demands, cases, profile, progress);
        if (design.system || !flows.rain.curve) {
            break;
        }
    }
    constexpr int most_rounds = 12;
    for (int round = 0; flows.rain.curve && design.system && round < most_rounds; ++round) {
        const SystemFlows found = design_flows(*design.system, tree, flows);
        const bool holds = holds_at(setting, demands, *design.system, found);
        if (holds && round > 0) {
            break;
        }
        if (round < 2) {
            cases = cases_of(found);
        }
        if (round > 0) {
            widen(cases, found, 0.005 * round);
        }
        SewerDesign next = design_at(setting, demands, cases, profile, progress);
        if (holds && !next.system) {
            break;
        }
        design = std::move(next);
    }
    return design;
}

}  // namespace caudal::sewer
