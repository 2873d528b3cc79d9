#include "engine/hydraulics/rule_verdicts.hpp"

#include <doctest/doctest.h>

#include <array>
#include <random>

#include "engine/hydraulics/rules.hpp"
#include "tests/support/models.hpp"

namespace caudal {
namespace {

/// Rules of every kind, and states that wander across their thresholds and through their margins.
class RuleLottery {
public:
    explicit RuleLottery(unsigned seed) : random_{seed} {
        network.times.clock_start = pick(24) * hour;
        network.rules.resize(4 + pick(12));
        for (Rule& rule : network.rules) {
            rule.premises.resize(1 + pick(4));
            std::ranges::generate(rule.premises, [this] { return any_premise(); });
            for (std::vector<Action>* actions : {&rule.then_actions, &rule.else_actions}) {
                actions->resize(pick(3));
                std::ranges::generate(*actions, [this] { return any_action(); });
            }
            rule.priority = pick(3);
            rule.enabled = pick(8) > 0;
        }
    }

    Index pick(Index count) { return static_cast<Index>(random_() % count); }

    /// Returns the seconds passed.
    Seconds move_tanks(State& state) {
        const Index tank = 2 + pick(2);
        state.head[tank] = any_value();
        state.volume[tank - 2] = any_value();
        const Seconds span = std::array<Seconds, 6>{1, 1, hour - 1, hour, hour, day + 1}[pick(6)];
        state.time += span;
        return span;
    }

    void move_flows(State& state) {
        state.head[pick(2)] = any_value();
        state.outflow[pick(4)] = pick(2) == 0 ? any_value() : -any_value();
        state.flow[pick(links)] = any_value();
        state.status[pick(links)] = pick(2) == 0 ? LinkStatus::open : LinkStatus::closed;
        state.setting[valve] = pick(4) == 0 ? std::nullopt : std::optional{any_value()};
    }

    /// Near 0, 1, 2 or 3: on it, inside a margin of a thousandth, at its edge, or beyond it.
    double any_value() {
        constexpr std::array offsets{0.0, 1e-7, 5e-4, 1e-3, 1.5e-3, 2e-3, 0.2, 0.3, 0.4};
        const double offset = offsets[pick(offsets.size())] * (pick(2) == 0 ? 1.0 : -1.0);
        return pick(4) + offset;
    }

    Network network = model_of(
        "[OPTIONS]\nUNITS CMS\n[JUNCTIONS]\na 0\nb 0\n[TANKS]\nT 0 1 0 4 1\nU 0 1 0 4 1\n"
        "[PIPES]\np T a 10 100 100\nq U b 10 100 100\n[VALVES]\nv a b 100 TCV 1\n");

private:
    static constexpr Index links = 3;
    static constexpr Index valve = 2;

    Action any_action() {
        const Index link = pick(links);
        if (link == valve && pick(2) == 0) {
            return {link, static_cast<double>(pick(4))};
        }
        return {link, pick(2) == 0 ? LinkStatus::open : LinkStatus::closed};
    }

    Premise any_premise() {
        Premise premise;
        do {
            premise.subject = static_cast<Premise::Subject>(pick(3));
            premise.element = premise.subject == Premise::Subject::system ? 0
                              : premise.subject == Premise::Subject::node ? pick(4)
                                                                          : pick(links);
            premise.attribute = static_cast<Premise::Attribute>(pick(11));
        } while (!has_attribute(network, premise));
        premise.is_alternative = pick(3) == 0;
        premise.relation = static_cast<Premise::Relation>(pick(6));
        if (premise.attribute == Premise::Attribute::status) {
            premise.relation = static_cast<Premise::Relation>(pick(2));
            premise.value = pick(2) == 0 ? LinkStatus::open : LinkStatus::closed;
        } else if (premise.is_on_time()) {
            const bool is_daily = premise.attribute == Premise::Attribute::time_of_day;
            premise.value = static_cast<double>(pick(is_daily ? 24 : 200) * hour);
        } else {
            premise.value = static_cast<double>(pick(4));
        }
        return premise;
    }

    std::mt19937 random_;
};

/// The first action that each rule asks for, with every premise judged afresh.
std::vector<const Action*> judge_every_rule(const Network& network, const PremiseJudge& judge) {
    std::vector<const Action*> asked;
    for (const Rule& rule : network.rules) {
        std::vector<bool> runs;
        for (const Premise& premise : rule.premises) {
            if (runs.empty()) {
                runs.push_back(premise.is_alternative);  // As in EPANET, it starts out true.
            } else if (!premise.is_alternative) {
                runs.push_back(false);
            }
            runs.back() = judge.holds(premise) || runs.back();
        }
        const bool holds = std::find(runs.begin(), runs.end(), false) == runs.end();
        const std::vector<Action>& actions = holds ? rule.then_actions : rule.else_actions;
        if (rule.enabled && !actions.empty()) {
            asked.push_back(actions.data());
        }
    }
    return asked;
}

std::vector<std::pair<Index, Index>> rules_and_links(const std::vector<RuleAction>& taken) {
    std::vector<std::pair<Index, Index>> pairs;
    pairs.reserve(taken.size());
    for (const RuleAction& action : taken) {
        pairs.emplace_back(action.rule, action.link);
    }
    return pairs;
}

}  // namespace

TEST_CASE("rule verdicts: those that are kept are those of judging every rule") {
    int changes = 0;
    for (unsigned seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        RuleLottery lottery{seed};
        const HydraulicModel model{lottery.network};
        const Units units = lottery.network.units();
        State state = model.initial_state();
        RuleVerdicts verdicts{model};
        std::vector<const Action*> before;
        double demand = 0.0;
        for (int step = 0; step < 100; ++step) {
            const bool tanks_alone = step > 0 && lottery.pick(2) == 0;
            if (!tanks_alone) {
                lottery.move_flows(state);
                demand = lottery.any_value();
            }
            const PremiseJudge judge{model, units, state, lottery.move_tanks(state), demand};
            const bool has_changed = verdicts.update(judge, tanks_alone);
            std::vector<const Action*> kept;
            for (const auto& [rule, actions] : verdicts.actions()) {
                kept.push_back(actions.data());
            }
            REQUIRE(kept == judge_every_rule(lottery.network, judge));
            REQUIRE(has_changed == (step == 0 || kept != before));
            changes += has_changed ? 1 : 0;
            before = kept;
        }
    }
    CHECK(changes > 1000);
    CHECK(changes < 3500);
}

TEST_CASE("rule verdicts: a rule book acts as one that remembers nothing") {
    int quiet_steps = 0;
    for (unsigned seed = 100; seed < 130; ++seed) {
        CAPTURE(seed);
        RuleLottery lottery{seed};
        const HydraulicModel model{lottery.network};
        State state = model.initial_state();
        RuleBook book{model};
        bool has_acted = true;
        for (int step = 0; step < 60; ++step) {
            const bool tanks_alone = !has_acted && lottery.pick(4) > 0;
            if (!tanks_alone && lottery.pick(2) == 0) {
                lottery.move_flows(state);
            }
            const Seconds span = lottery.move_tanks(state);
            State plain = state;
            std::vector<RuleAction> expected;
            std::vector<RuleAction> taken;
            RuleBook{model}.apply(plain, plain, span, 1.0, expected);
            has_acted = book.apply(state, state, span, 1.0, taken, tanks_alone);
            REQUIRE(rules_and_links(taken) == rules_and_links(expected));
            REQUIRE(state.status == plain.status);
            REQUIRE(state.setting == plain.setting);
            quiet_steps += tanks_alone ? 1 : 0;
        }
    }
    CHECK(quiet_steps > 200);
}

}  // namespace caudal
