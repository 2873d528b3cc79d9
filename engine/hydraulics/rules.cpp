#include "engine/hydraulics/rules.hpp"

#include <algorithm>
#include <cmath>

#include "engine/hydraulics/controls.hpp"
#include "engine/hydraulics/rule_verdicts.hpp"
#include "engine/hydraulics/tanks.hpp"

namespace caudal {
namespace {

/// Returns whether the link changed. OPEN acts on a closed link alone, and ACTIVE on none.
bool carry_out(const HydraulicModel& model, State& state, const Action& action) {
    const Link& link = model.network.links[action.link];
    const auto* setting = std::get_if<double>(&action.target);
    if (setting == nullptr || link.pipe() != nullptr) {
        const Position position = position_of(model.network, action);
        if (position.status == LinkStatus::active ||
            is_closed(position.status) ==
                is_closed(position_in(model.network, state, action.link).status)) {
            return false;
        }
        // EPANET ends the step to open what a tank or a lack of head has closed, and so at every
        // rule step. Once tanks are held, that finds nothing that the solver does not try anyway.
        if (holds_tanks(model, state) && state.status[action.link] < LinkStatus::closed &&
            position.setting == state.setting[action.link]) {
            return false;
        }
        move_link(model, state, action.link, position);
        return true;
    }
    static const Units feet_and_cfs{FlowUnit::cfs, PressureUnit::feet, 1.0};
    const std::optional<double>& now = state.setting[action.link];
    if (now &&
        std::abs(*setting - *now) <= setting_unit(feet_and_cfs, link).to_si(rule_tolerance)) {
        return false;
    }
    change_setting(model, state, action.link, *setting);
    return true;
}

}  // namespace

RuleBook::RuleBook(const HydraulicModel& model) : model_{model}, units_{model.network.units()} {}

RuleBook::~RuleBook() = default;

void RuleBook::take_up_rules() {
    verdicts_.reset();
}

bool RuleBook::apply(const State& seen, State& state, Seconds span, double system_demand,
                     std::vector<RuleAction>& taken, bool tanks_alone) {
    if (!verdicts_) {
        verdicts_ = std::make_unique<RuleVerdicts>(model_);
    }
    if (verdicts_->update({model_, units_, seen, span, system_demand}, tanks_alone)) {
        choose_actions();
    } else if (tanks_alone) {
        return false;  // The same actions would find the links as they were.
    }
    const std::size_t before = taken.size();
    for (const auto [rule, action] : choices_) {
        if (carry_out(model_, state, *action)) {
            taken.push_back({state.time, rule, action->link});
        }
    }
    return taken.size() > before;
}

/// Of the rules that act on one link, the highest priority wins, and then the first.
void RuleBook::choose_actions() {
    const std::vector<Rule>& rules = model_.network.rules;
    choices_.clear();
    choice_of_.resize(model_.network.links.size());
    for (const auto& [rule, actions] : verdicts_->actions()) {
        for (const Action& action : actions) {
            Index& rival = choice_of_[action.link];
            if (rival >= choices_.size() || choices_[rival].action->link != action.link) {
                rival = count_of(choices_);
                choices_.push_back({rule, &action});
            } else if (rules[rule].priority > rules[choices_[rival].rule].priority) {
                choices_[rival] = {rule, &action};
            }
        }
    }
    std::ranges::reverse(choices_);  // The order of EPANET's log.
}

}  // namespace caudal
