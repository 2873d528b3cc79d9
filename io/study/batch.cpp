#include "io/study/batch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/model/editing.hpp"
#include "engine/model/validation.hpp"
#include "io/study/batch_keys.hpp"
#include "io/study/batch_list.hpp"
#include "io/text/numbers.hpp"

namespace caudal::study {
namespace {

constexpr double max_scenarios = 1e7;

/// In the order of `batch::RandomVariable::Law`.
Names law_names() {
    return {"uniform", "normal", "lognormal", "triangular"};
}

/// A table of lists is a law, or a misspelt one.
bool is_law(const Entry& table) {
    const std::vector<Entry> members = table.members();
    return !members.empty() && members.front().is(Value::Kind::array);
}

/// As the study spells it, for a scenario's name.
std::string spelling_of(const Entry& entry, std::size_t ordinal) {
    if (entry.is(Value::Kind::text)) {
        return entry.text().value_or("");
    }
    if (entry.is(Value::Kind::boolean)) {
        return entry.flag().value_or(false) ? "true" : "false";
    }
    return entry.is(Value::Kind::number) ? number_text(entry.number().value_or(0.0))
                                         : fmt::format("#{}", ordinal);
}

class BatchReader {
public:
    explicit BatchReader(Study& study)
        : study_{study}, table_{study.root().required("batch")}, keys_{study} {}

    std::optional<batch::BatchPlan> read(const FileReader& read_file) {
        table_.allow(
            {"measures", "rank", "set", "scenario", "csv", "grid", "close", "random", "tanks"});
        read_base();
        if (batch::ScenarioAxis listed = read_listed_scenarios(study_, keys_, read_file);
            !listed.variants.empty()) {
            plan_.axes.push_back(std::move(listed));
        }
        for (const KeyedEntry& keyed : flattened(table_["grid"])) {
            read_grid_axis(keyed);
        }
        if (const Entry close = table_["close"]) {
            read_closures(close);
        }
        if (const Entry random = table_["random"]) {
            read_draws(random);
        }
        read_measures();
        check_size();
        warn_of_idle_keys();
        return study_.has_errors() ? std::nullopt : std::optional{std::move(plan_)};
    }

private:
    void read_base() {
        plan_.base = study_.network();
        // Each scenario copies the base, and needs nothing of its drawing.
        plan_.base.annotations = {};
        for (Link& link : plan_.base.links) {
            link.vertices.clear();
        }
        if (const auto scheme = table_["tanks"].choice({"euler", "adaptive"})) {
            plan_.base.hydraulics.tanks = static_cast<TankScheme>(*scheme);
        }
        const Entry table = table_["set"];
        for (const KeyedEntry& keyed : flattened(table)) {
            try {
                if (const auto change = keys_.change(keyed)) {
                    change->apply(plan_.base);
                }
            } catch (const EditError& error) {
                keyed.entry.fail(error.what(), error.code);
            }
        }
        for (const Diagnostic& fault : table ? validate(plan_.base) : Diagnostics{}) {
            if (fault.severity() == Severity::error) {
                table.fail(fault.message, fault.code);
            }
        }
    }

    void read_grid_axis(const KeyedEntry& keyed) {
        const auto& [key, list] = keyed;
        const auto target = keys_.target(key, list);
        if (!target) {
            return;
        }
        const std::vector<Entry> items = list.items();
        const bool needs_lists = target->property->type == Property::Type::factors;
        if (items.empty() || (needs_lists && !items.front().is(Value::Kind::array))) {
            list.fail(needs_lists ? "must be a list of lists of factors" : "has no values");
            return;
        }
        batch::ScenarioAxis axis{{}, target->property->is_number() ? key : ""};
        std::set<std::string> names;
        for (const Entry& item : items) {
            const std::string name = key + '=' + spelling_of(item, names.size() + 1);
            if (!names.insert(name).second) {
                item.fail("holds a value twice");
            } else if (auto value = keys_.value(*target, item)) {
                axis.variants.push_back({name, {{*target, std::move(*value)}}});
            }
        }
        plan_.axes.push_back(std::move(axis));
    }

    [[nodiscard]] std::vector<Index> links_to_close(const Entry& entry) const {
        std::vector<Index> links;
        if (entry.is(Value::Kind::array)) {
            std::set<Index> seen;
            for (const Entry& item : entry.items()) {
                if (const auto link = item.link(); link && seen.insert(*link).second) {
                    links.push_back(*link);
                }
            }
        } else if (const auto kind = entry.choice({"pipes", "pumps", "valves", "links"})) {
            for (Index link = 0; link < plan_.base.links.size(); ++link) {
                if (*kind == 3 || *kind == plan_.base.links[link].kind.index()) {
                    links.push_back(link);
                }
            }
        }
        return links;
    }

    void read_closures(const Entry& entry) {
        batch::ScenarioAxis axis{{{"intact", {}}}};
        for (const Index link : links_to_close(entry)) {
            const batch::Target target{&batch::out_of_service(),
                                       std::make_shared<const std::vector<Index>>(1, link)};
            axis.variants.push_back({"close " + plan_.base.links[link].id, {{target, true}}});
        }
        plan_.axes.push_back(std::move(axis));
        // A fixed demand is met at any pressure, however far below zero.
        PressureDrivenDemand& demand = plan_.base.hydraulics.pressure_driven;
        if (!demand.enabled && !table_["set"]["pressure_driven"]) {
            demand.enabled = true;
            const Unit unit = plan_.base.units().pressure;
            if (!keys_.changes("required_pressure")) {
                entry.fail(fmt::format("demands follow pressure here, and are met in full from "
                                       "{:g} {}; give a required_pressure in [batch.set]",
                                       unit.from_si(demand.required_pressure), unit.symbol),
                           Code::assumed_value);
            }
        }
    }

    void read_draws(const Entry& table) {
        batch::Draws& draws = plan_.draws;
        draws.count = static_cast<std::size_t>(
            table.required("count").whole_number({1.0, max_scenarios}).value_or(1));
        draws.seed = table["seed"].whole_number({0.0, 0x1p53}).value_or(0);
        for (const KeyedEntry& keyed : flattened(table, is_law)) {
            if (keyed.key != "count" && keyed.key != "seed") {
                read_variable(keyed);
            }
        }
        if (draws.variables.empty() && !study_.has_errors()) {
            table.fail("names nothing to draw");
        }
    }

    void read_variable(const KeyedEntry& keyed) {
        using Law = batch::RandomVariable::Law;
        const auto& [key, table] = keyed;
        if (!table.is(Value::Kind::table) || table.members().size() != 1) {
            table.fail(fmt::format("must be one law, as {{ uniform = [0.8, 1.2] }}"));
            return;
        }
        const Names laws = law_names();
        table.allow(laws);
        const Entry list = table.members().front();
        const auto named = std::ranges::find(laws, list.key());
        const auto target = keys_.target(key, table);
        if (!target || named == laws.end()) {
            return;
        }
        batch::RandomVariable variable{*target, static_cast<Law>(named - laws.begin())};
        const std::vector<Entry> items = list.items();
        const std::size_t wanted = variable.law == Law::triangular ? 3 : 2;
        if (!target->property->is_number() || items.size() != wanted) {
            list.fail(items.size() != wanted ? fmt::format("takes {} values", wanted)
                                             : "only a number can be drawn");
            return;
        }
        for (std::size_t at = 0; at < wanted; ++at) {
            const auto number = keys_.number(*target, items[at]);
            if (!number) {
                return;
            }
            variable.parameters.at(at) = *number;
        }
        const auto given = std::span{variable.parameters}.first(wanted);
        if (variable.law == Law::uniform || variable.law == Law::triangular) {
            if (!std::ranges::is_sorted(given)) {
                list.fail("the values must go from least to greatest");
            }
        } else if (given[1] < 0.0) {
            list.fail("the deviation must be zero or more");
        } else if (variable.law == Law::lognormal && given[0] <= 0.0) {
            list.fail("the mean must be above zero");
        }
        const bool is_in_grid =
            std::ranges::count(plan_.axes, key, &batch::ScenarioAxis::heading) > 0;
        if (is_in_grid) {
            table.fail("is in the grid too");
        }
        plan_.draws.variables.push_back({key, variable});
    }

    /// Returns its place among the measures.
    std::optional<std::size_t> add_measure(const std::string& name, const Entry& at) {
        std::vector<batch::ScenarioMeasure>& measures = plan_.measures;
        const auto known = std::ranges::find(measures, name, &batch::ScenarioMeasure::name);
        if (known != measures.end()) {
            return known - measures.begin();
        }
        auto measure = keys_.measure(name, at);
        if (!measure) {
            return std::nullopt;
        }
        if (measure->needs_quality() && plan_.base.quality.analysis == QualityAnalysis::none) {
            at.fail(name + " needs a quality analysis, in the model or in [batch.set]");
        }
        measures.push_back(std::move(*measure));
        return measures.size() - 1;
    }

    void read_measures() {
        for (const Entry& item : table_["measures"].items()) {
            if (const auto name = item.text()) {
                add_measure(*name, item);
            }
        }
        if (plan_.measures.empty()) {
            for (const char* name :
                 {"min_pressure", "max_pressure", "max_velocity", "unmet_demand", "energy"}) {
                add_measure(name, table_);
            }
        }
        if (const auto name = table_["rank"].text()) {
            plan_.rank = add_measure(*name, table_["rank"]);
        } else if (table_["close"]) {
            plan_.rank = add_measure("unmet_demand", table_);
        }
    }

    void warn_of_idle_keys() const {
        const Entry root = study_.root();
        if (root["duration"] && !root["event"]) {
            root["duration"].fail("is that of a surge; a batch takes its own in [batch.set]",
                                  Code::ignored_input);
        }
        if (plan_.base.hydraulics.pressure_driven.enabled || keys_.changes("pressure_driven")) {
            return;
        }
        for (const char* option : {"minimum_pressure", "required_pressure", "pressure_exponent"}) {
            if (keys_.changes(option)) {
                table_.fail(fmt::format("{} has no effect without pressure_driven = true", option),
                            Code::ignored_input);
            }
        }
    }

    void check_size() const {
        auto count = static_cast<double>(plan_.draws.count);
        for (const batch::ScenarioAxis& axis : plan_.axes) {
            count *= static_cast<double>(axis.variants.size());
        }
        if (count > max_scenarios) {
            table_.fail(
                fmt::format("makes {:g} scenarios, and the limit is {:.0f}", count, max_scenarios));
        } else if (plan_.axes.empty() && plan_.draws.variables.empty() && !study_.has_errors()) {
            table_.fail("has no scenarios; give scenario, csv, grid, close or random",
                        Code::missing_key);
        }
    }

    Study& study_;
    Entry table_;
    BatchKeys keys_;
    batch::BatchPlan plan_;
};

}  // namespace

std::optional<batch::BatchPlan> read_batch(Study& study, const FileReader& read_file) {
    return study.is_open() ? BatchReader{study}.read(read_file) : std::nullopt;
}

}  // namespace caudal::study
