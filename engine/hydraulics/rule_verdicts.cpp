#include "engine/hydraulics/rule_verdicts.hpp"

#include <tuple>
#include <utility>

namespace caudal {
namespace {

/// Whether what the premise tests can change while flows are held.
bool moves_with_tanks(const HydraulicModel& model, const Premise& premise) {
    return premise.is_on_time() ||
           (premise.subject != Premise::Subject::link && premise.element >= model.junctions);
}

}  // namespace

RuleVerdicts::RuleVerdicts(const HydraulicModel& model) : rules_{model.network.rules} {
    using Key = std::tuple<bool, bool, Premise::Subject, Premise::Attribute, Index>;
    std::map<Key, TestedVariable> found;
    for (Index rule = 0; rule < rules_.size(); ++rule) {
        first_condition_.push_back(count_of(conditions_));
        if (!rules_[rule].enabled) {
            continue;
        }
        for (const Premise& premise : rules_[rule].premises) {
            TestedVariable& variable = found[{!moves_with_tanks(model, premise),
                                              std::holds_alternative<LinkStatus>(premise.value),
                                              premise.subject, premise.attribute, premise.element}];
            variable.sample = premise;
            variable.conditions.push_back(count_of(conditions_));
            conditions_.push_back({rule, 0, {}});
        }
    }
    for (auto& [key, variable] : found) {
        for (const Index condition : variable.conditions) {
            conditions_[condition].variable = count_of(variables_);
        }
        tank_variables_ += moves_with_tanks(model, variable.sample) ? 1 : 0;
        variables_.push_back(std::move(variable));
    }
}

bool RuleVerdicts::update(const PremiseJudge& judge, bool tanks_alone) {
    if (!std::exchange(has_judged_, true)) {
        for (Index rule = 0; rule < rules_.size(); ++rule) {
            if (rules_[rule].enabled) {
                judge_rule(judge, rule);
            }
        }
        return true;
    }
    bool has_changed = false;
    for (TestedVariable& variable :
         std::span{variables_}.first(tanks_alone ? tank_variables_ : variables_.size())) {
        if (const ValueRange reading = judge.reading(variable.sample);
            !variable.steady.surrounds(reading)) {
            has_changed = follow(judge, variable, reading) || has_changed;
        }
    }
    return has_changed;
}

/// Judges the rules that the reading may have changed, and finds the variable's new range.
bool RuleVerdicts::follow(const PremiseJudge& judge, TestedVariable& variable, ValueRange reading) {
    bool has_changed = false;
    variable.steady = {};
    for (const Index at : variable.conditions) {
        const RuleCondition& condition = conditions_[at];
        if (condition.steady.surrounds(reading)) {
            variable.steady.narrow_to(condition.steady);
        } else {
            has_changed = judge_rule(judge, condition.rule) || has_changed;
        }
    }
    return has_changed;
}

/// A rule is a conjunction of runs of alternatives. Returns whether it now asks for other actions.
bool RuleVerdicts::judge_rule(const PremiseJudge& judge, Index index) {
    const Rule& rule = rules_[index];
    bool holds = true;
    bool has_failed = false;
    Index next = first_condition_[index];
    for (const Premise& premise : rule.premises) {
        RuleCondition& condition = conditions_[next++];
        has_failed = has_failed || (!premise.is_alternative && !holds);
        if (has_failed || (premise.is_alternative && holds)) {
            condition.steady = {};
        } else {
            holds = judge.holds(premise);
            condition.steady = judge.steady_range(premise);
            variables_[condition.variable].steady.narrow_to(condition.steady);
        }
    }
    const std::span<const Action> asked = holds ? rule.then_actions : rule.else_actions;
    if (asked.empty()) {
        return actions_.erase(index) > 0;
    }
    return std::exchange(actions_[index], asked).data() != asked.data();
}

}  // namespace caudal
