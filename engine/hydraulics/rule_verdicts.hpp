#pragma once

#include <map>
#include <span>
#include <vector>

#include "engine/hydraulics/premises.hpp"

// From one rule step to the next, few verdicts change. A verdict rests on the premises that were
// looked at to reach it, and each of those stays as it is while its variable keeps to one side of
// the threshold. So a step reads each variable once, and judges only the rules for which one has
// left its range. The verdicts are always those that judging every rule would give.

namespace caudal {

class RuleVerdicts {
public:
    /// The model's rules must not change while this lives.
    explicit RuleVerdicts(const HydraulicModel& model);

    /// Returns whether `actions` has changed. With `tanks_alone`, nothing but the time and the
    /// water in tanks has moved since the last update.
    bool update(const PremiseJudge& judge, bool tanks_alone);

    /// What each rule now asks for, by rule. One that asks for nothing is left out.
    [[nodiscard]] const std::map<Index, std::span<const Action>>& actions() const {
        return actions_;
    }

private:
    /// A premise of an enabled rule.
    struct RuleCondition {
        Index rule = 0;
        Index variable = 0;
        ValueRange steady;  ///< All values, if the verdict does not rest on it.
    };

    /// What premises test, such as the clock or one tank's level.
    struct TestedVariable {
        Premise sample;     ///< Any premise on it.
        ValueRange steady;  ///< Within that of each of its conditions.
        std::vector<Index> conditions;
    };

    bool follow(const PremiseJudge& judge, TestedVariable& variable, ValueRange reading);
    bool judge_rule(const PremiseJudge& judge, Index index);

    std::span<const Rule> rules_;
    std::vector<RuleCondition> conditions_;
    std::vector<Index> first_condition_;     ///< By rule.
    std::vector<TestedVariable> variables_;  ///< Those of time and of tanks come first.
    std::size_t tank_variables_ = 0;
    bool has_judged_ = false;
    std::map<Index, std::span<const Action>> actions_;
};

}  // namespace caudal
