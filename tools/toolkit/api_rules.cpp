// Rules, and their premises and actions.

#include <algorithm>
#include <array>

#include "io/inp/additions.hpp"
#include "tools/toolkit/project.hpp"

namespace caudal::toolkit {
namespace {

using Attribute = Premise::Attribute;
using Relation = Premise::Relation;
using Subject = Premise::Subject;

constexpr int logic_and = 2;
constexpr int logic_or = 3;

// By EN_RuleVariable, EN_RuleOperator, and EN_RuleStatus less one. Of synonyms, the first is read.
constexpr std::array<std::optional<Attribute>, 13> rule_variables{
    Attribute::demand,    Attribute::head,         Attribute::head,        Attribute::level,
    Attribute::pressure,  Attribute::flow,         Attribute::status,      Attribute::setting,
    std::nullopt,         Attribute::elapsed_time, Attribute::time_of_day, Attribute::fill_time,
    Attribute::drain_time};
constexpr std::array rule_operators{
    Relation::equal, Relation::unequal, Relation::at_most, Relation::at_least, Relation::below,
    Relation::above, Relation::equal,   Relation::unequal, Relation::below,    Relation::above};
constexpr std::array rule_statuses{LinkStatus::open, LinkStatus::closed, LinkStatus::active};

template <class Table, class Value>
int code_among(const Table& table, Value value) {
    return static_cast<int>(std::find(table.begin(), table.end(), value) - table.begin());
}

/// A premise as callers see it.
struct PremiseCodes {
    int logic = logic_and;
    int object = EN_R_SYSTEM;
    int index = 0;
    int variable = 0;
    int relation = 0;
    int status = 0;
    double value = EN_MISSING;
};

/// Unlike a model's file, the interface counts every time in seconds.
Unit threshold_unit(const Session& session, const Premise& premise) {
    const bool is_wait =
        premise.attribute == Attribute::fill_time || premise.attribute == Attribute::drain_time;
    return is_wait ? Unit{} : premise_unit(session.units, session.network, premise);
}

PremiseCodes codes_of(const Session& session, const Premise& premise) {
    PremiseCodes codes;
    codes.logic = premise.is_alternative ? logic_or : logic_and;
    codes.object = EN_R_NODE + static_cast<int>(premise.subject);
    if (premise.subject != Subject::system) {
        codes.index = premise.subject == Subject::node ? session.node_number(premise.element)
                                                       : session.link_number(premise.element);
    }
    codes.variable = code_among(rule_variables, premise.attribute);
    codes.relation = code_among(rule_operators, premise.relation);
    if (const auto* number = std::get_if<double>(&premise.value)) {
        codes.value = threshold_unit(session, premise).from_si(*number);
    } else {
        codes.status = code_among(rule_statuses, std::get<LinkStatus>(premise.value)) + 1;
    }
    return codes;
}

Premise premise_of(const Session& session, const PremiseCodes& codes) {
    constexpr Error unknown = Error::bad_argument;
    Premise premise;
    premise.is_alternative = codes.logic == logic_or;
    premise.subject =
        static_cast<Subject>(code_in(codes.object, EN_R_NODE, EN_R_SYSTEM, unknown) - EN_R_NODE);
    if (premise.subject != Subject::system) {
        premise.element = premise.subject == Subject::node ? session.node_slot(codes.index)
                                                           : session.link_slot(codes.index);
    }
    const std::optional<Attribute> attribute =
        rule_variables.at(code_in(codes.variable, 0, EN_R_DRAINTIME, unknown));
    if (!attribute) {
        fail(unknown);
    }
    premise.attribute = *attribute;
    premise.relation = rule_operators.at(code_in(codes.relation, 0, EN_R_ABOVE, unknown));
    require(has_attribute(session.network, premise), unknown);
    if (premise.subject == Subject::link &&
        (codes.status > 0 || premise.attribute == Attribute::status)) {
        premise.attribute = Attribute::status;
        premise.value = item_of(rule_statuses, codes.status, unknown);
    } else {
        require(!premise.is_on_time() ||
                    (codes.value >= 0.0 && codes.value <= static_cast<double>(max_time)),
                Error::bad_number);
        premise.value = threshold_unit(session, premise).to_si(finite_in(codes.value));
    }
    return premise;
}

const Rule& rule_numbered(Session& session, int number, Error error = Error::no_rule) {
    return item_of(session.network.rules, number, error);
}

Rule& rule_to_edit(Session& session, int number, Error error = Error::no_rule) {
    session.hydraulics.note_rules();
    return item_of(session.network.rules, number, error);
}

template <class Edit>
int edit_premise(EN_Project project, int rule, int number, Edit edit) {
    return with(project, [&](Session& session) {
        Premise& premise = item_of(rule_to_edit(session, rule).premises, number, Error::no_clause);
        PremiseCodes codes = codes_of(session, premise);
        edit(codes);
        premise = premise_of(session, codes);
    });
}

using Actions = std::vector<Action> Rule::*;

int get_action(EN_Project project, Actions actions, int rule, int number, int* link, int* status,
               double* setting) {
    return with(project, [&](Session& session) {
        const Action& action =
            item_of(rule_numbered(session, rule).*actions, number, Error::no_clause);
        const Link& target = session.network.links[action.link];
        const auto* value = std::get_if<double>(&action.target);
        const bool is_setting = value != nullptr && target.pipe() == nullptr;
        deref(link) = session.link_number(action.link);
        deref(status) =
            is_setting ? -1
                       : code_among(rule_statuses, value != nullptr
                                                       ? position_of(session.network, action).status
                                                       : std::get<LinkStatus>(action.target)) +
                             1;
        deref(setting) =
            is_setting ? setting_unit(session.units, target).from_si(*value) : EN_MISSING;
    });
}

int set_action(EN_Project project, Actions actions, int rule, int number, int link, int status,
               double setting) {
    return with(project, [&](Session& session) {
        Action& action = item_of(rule_to_edit(session, rule).*actions, number, Error::no_clause);
        const Link& target = session.link(link);
        require(!target.is_check_valve(), Error::uncontrollable);
        if (status == EN_R_IS_OPEN || status == EN_R_IS_CLOSED || setting == EN_MISSING) {
            action = {session.link_slot(link), item_of(rule_statuses, status, Error::bad_argument)};
        } else {
            require(setting >= 0.0 && !target.is_valve(ValveType::gpv), Error::bad_number);
            action = {session.link_slot(link),
                      setting_unit(session.units, target).to_si(finite_in(setting))};
        }
    });
}

}  // namespace
}  // namespace caudal::toolkit

using namespace caudal;
using namespace caudal::toolkit;

int EN_addrule(EN_Project project, char* text) {
    return with(project, [&](Session& session) {
        session.hydraulics.note_rules();
        for (const Diagnostic& diagnostic : inp::add_rules(session.editor, session.text_in(text))) {
            if (diagnostic.severity() == Severity::error) {
                require(diagnostic.code != Code::syntax, Error::bad_format);
                return epanet_error_of(diagnostic.code);
            }
        }
        return 0;
    });
}

int EN_deleterule(EN_Project project, int index) {
    return with(project, [&](Session& session) {
        std::vector<Rule>& rules = session.network.rules;
        rules.erase(rules.begin() + position_in(rules, index, Error::no_rule));
        session.hydraulics.note(Outdated::values);  // Actions that await the log name their rules.
    });
}

int EN_getrule(EN_Project project, int index, int* premises, int* then_actions, int* else_actions,
               double* priority) {
    return with(project, [&](Session& session) {
        const Rule& rule = rule_numbered(session, index);
        deref(premises) = static_cast<int>(rule.premises.size());
        deref(then_actions) = static_cast<int>(rule.then_actions.size());
        deref(else_actions) = static_cast<int>(rule.else_actions.size());
        deref(priority) = rule.priority;
    });
}

int EN_getruleID(EN_Project project, int index, char* id) {
    return query_text(project, id, EN_MAXID,
                      [&](Session& session) { return rule_numbered(session, index).id; });
}

int EN_setrulepriority(EN_Project project, int index, double priority) {
    return with(project, [&](Session& session) {
        rule_to_edit(session, index).priority = finite_in(priority);
    });
}

int EN_getruleenabled(EN_Project project, int index, int* enabled) {
    return query(project, enabled, [&](Session& session) {
        return rule_numbered(session, index, Error::no_control).enabled;
    });
}

int EN_setruleenabled(EN_Project project, int index, int enabled) {
    return with(project, [&](Session& session) {
        code_in(enabled, EN_FALSE, EN_TRUE, Error::bad_number);
        rule_to_edit(session, index, Error::no_control).enabled = enabled == EN_TRUE;
    });
}

int EN_getpremise(EN_Project project, int rule, int premise, int* logic, int* object, int* index,
                  int* variable, int* relation, int* status, double* value) {
    return with(project, [&](Session& session) {
        const PremiseCodes codes = codes_of(
            session, item_of(rule_numbered(session, rule).premises, premise, Error::no_clause));
        deref(logic) = codes.logic;
        deref(object) = codes.object;
        deref(index) = codes.index;
        deref(variable) = codes.variable;
        deref(relation) = codes.relation;
        deref(status) = codes.status;
        deref(value) = codes.value;
    });
}

int EN_setpremise(EN_Project project, int rule, int premise, int logic, int object, int index,
                  int variable, int relation, int status, double value) {
    return edit_premise(project, rule, premise, [&](PremiseCodes& codes) {
        codes = {logic, object, index, variable, relation, status, value};
    });
}

int EN_setpremiseindex(EN_Project project, int rule, int premise, int index) {
    return edit_premise(project, rule, premise, [&](PremiseCodes& codes) { codes.index = index; });
}

int EN_setpremisestatus(EN_Project project, int rule, int premise, int status) {
    return edit_premise(project, rule, premise,
                        [&](PremiseCodes& codes) { codes.status = status; });
}

int EN_setpremisevalue(EN_Project project, int rule, int premise, double value) {
    return edit_premise(project, rule, premise, [&](PremiseCodes& codes) { codes.value = value; });
}

int EN_getthenaction(EN_Project project, int rule, int action, int* link, int* status,
                     double* setting) {
    return get_action(project, &Rule::then_actions, rule, action, link, status, setting);
}

int EN_setthenaction(EN_Project project, int rule, int action, int link, int status,
                     double setting) {
    return set_action(project, &Rule::then_actions, rule, action, link, status, setting);
}

int EN_getelseaction(EN_Project project, int rule, int action, int* link, int* status,
                     double* setting) {
    return get_action(project, &Rule::else_actions, rule, action, link, status, setting);
}

int EN_setelseaction(EN_Project project, int rule, int action, int link, int status,
                     double setting) {
    return set_action(project, &Rule::else_actions, rule, action, link, status, setting);
}
