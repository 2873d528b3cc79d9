#include "engine/sewer/rules.hpp"

#include <algorithm>

#include "engine/studies/check/judge.hpp"

namespace caudal::sewer {
namespace {

using check::Lack;
using check::LimitJudge;

design::Service service_of(SystemKind kind) {
    return kind == SystemKind::sanitary ? design::Service::sewage : design::Service::storm;
}

void judge_reach(const SewerRule& bound, const ReachView& view, LimitJudge::Subject subject,
                 LimitJudge& judge) {
    const Measurement found = bound.measure(view);
    if (!found.lacks.empty()) {
        judge.lack_key(found.lacks, subject);
    }
    if (!found.word.empty()) {
        judge.see_word(subject, found.word);
    }
    const std::string_view material = view.reach.pipe.material;
    if (const auto value = bound.final_shortfall(view)) {
        judge.see(subject, *value, bound.key(view), material);
    }
    for (const std::optional<double>& value : {found.value, found.other}) {
        if (!value) {
            continue;
        }
        const auto is_too_low = [&](double each) {
            return check::standing_of(bound.rule, each, bound.key(view), material) ==
                   check::Standing::too_low;
        };
        if (found.doubt > 0.0 && !is_too_low(*value) && is_too_low(*value - found.doubt)) {
            judge.lack_key(found.doubt_lacks, subject);
        }
        const bool may_be_spared = bound.rule.is_for_review || bound.rule.or_velocity;
        const bool is_beyond = may_be_spared && check::is_breach(check::standing_of(
                                                    bound.rule, *value, bound.key(view), material));
        if (is_beyond && bound.is_waived(view)) {
            judge.count(subject);
        } else if (is_beyond && bound.rule.is_for_review) {
            judge.lack(Lack::Kind::review, subject);
        } else {
            judge.see(subject, *value, bound.key(view), material);
        }
    }
}

/// For a rule that is not on single reaches. `view` is one that it covers.
void judge_once(const SewerRule& bound, const ReachView& view, const DeclaredValues& declared,
                LimitJudge& judge) {
    const check::DesignRule& rule = bound.rule;
    if (bound.metric != nullptr) {
        judge_reach(bound, view, {}, judge);
    } else if (rule.declared.empty()) {
        judge.lack(Lack::Kind::review);
    } else {
        const auto given = declared.find(rule.declared);
        judge.see_given({}, given != declared.end() ? std::optional{given->second} : std::nullopt,
                        "declared." + rule.declared);
    }
}

struct JudgedRule {
    SewerRule bound;
    LimitJudge judge;
    bool is_open = bound.is_in_force();
};

}  // namespace

SewerRule::SewerRule(const check::DesignRule& of, SystemKind kind)
    : rule{of},
      is_in_force_{of.services.empty() || std::ranges::count(of.services, service_of(kind)) > 0} {
    for (const SewerMetric& each : sewer_metrics()) {
        metric = each.info.name == rule.metric ? &each : metric;
    }
    if (const auto named = std::ranges::find(flow_state_names, rule.state);
        named != flow_state_names.end()) {
        state = static_cast<FlowState>(named - flow_state_names.begin());
    }
    for (const ReachTrait& trait : reach_traits()) {
        if (std::ranges::count(rule.where, trait.name) > 0) {
            traits_.emplace_back(&trait, true);
        }
        if (std::ranges::count(rule.unless, trait.name) > 0) {
            traits_.emplace_back(&trait, false);
        }
    }
}

bool SewerRule::covers(const ReachView& view) const {
    return (!rule.up_to || view.reach.pipe.size() <= *rule.up_to * (1.0 + 1e-6)) &&
           std::ranges::all_of(
               traits_, [&](const auto& each) { return each.first->holds(view) == each.second; });
}

Measurement SewerRule::measure(const ReachView& view) const {
    if (!view.flow(state)) {
        const bool is_of_people = !view.reach.given_flow && view.flows.population > 0.0;
        return {.lacks = is_of_people ? "initial_population" : "initial_flow"};
    }
    return metric->measure(view, state);
}

bool SewerRule::is_waived(const ReachView& view) const {
    return rule.or_velocity && view.uniform(state).velocity >= *rule.or_velocity;
}

std::optional<double> SewerRule::final_shortfall(const ReachView& view) const {
    if (view.flow(state) || rule.is_for_review ||
        (rule.metric != "velocity" && rule.metric != "shear")) {
        return std::nullopt;
    }
    // A given flow has no peak hour of its own.
    const FlowState last = state == FlowState::initial_peak_hour && !view.reach.given_flow
                               ? FlowState::peak_hour
                               : FlowState::design;
    if (rule.or_velocity && view.uniform(last).velocity >= *rule.or_velocity) {
        return std::nullopt;
    }
    const double value = metric->measure(view, last).value.value_or(0.0);
    const check::Standing standing =
        check::standing_of(rule, value, key(view), view.reach.pipe.material);
    return standing == check::Standing::too_low ? std::optional{value} : std::nullopt;
}

double SewerRule::key(const ReachView& view) const {
    return metric->info.table_key == check::Measure::area ? view.flows.area
                                                          : view.reach.pipe.size();
}

check::CheckSummary check_rules(const SewerSystem& system, const SewerTree& tree,
                                const FlowBasis& basis, const SewerAnalysis& analysis,
                                const check::DesignProfile& profile, const DeclaredValues& declared,
                                const Network& outline) {
    std::vector<JudgedRule> rules;
    rules.reserve(profile.rules.size());
    for (const check::DesignRule& rule : profile.rules) {
        rules.push_back({{rule, basis.kind}, {outline, rule, LimitJudge::Visits::in_turn}});
    }
    for (Index at = 0; at < system.reaches.size(); ++at) {
        const ReachView view{system,
                             tree,
                             basis,
                             system.reaches[at],
                             analysis.flows.reaches[at],
                             &analysis.reaches[at]};
        for (auto& [bound, judge, is_open] : rules) {
            if (!is_open || !bound.covers(view)) {
                continue;
            }
            if (bound.metric != nullptr && bound.metric->basis != SewerMetric::Basis::study) {
                judge_reach(bound, view, ElementRef::link(at), judge);
            } else {
                judge_once(bound, view, declared, judge);
                is_open = false;
            }
        }
    }
    check::CheckSummary summary;
    summary.completed = true;
    summary.service = service_of(basis.kind);
    for (const JudgedRule& each : rules) {
        summary.rules.push_back(each.judge.result());
    }
    return summary;
}

}  // namespace caudal::sewer
