#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/edit/field_maker.hpp"
#include "io/edit/model_file.hpp"
#include "io/inp/headings.hpp"
#include "io/inp/log.hpp"
#include "io/inp/option_units.hpp"

namespace caudal::edit {
namespace {

/// Some options say what other numbers mean, as the formula does of a roughness. When such a field
/// changes, those numbers stay as they are written: the model is read again with the new option.
void keep_written_numbers(Field& field, const std::string& keywords) {
    field.set = [set = field.set, get = field.get, keywords](Editor& editor, Index at,
                                                             std::string_view text) {
        Network before = editor.tidy();
        set(editor, at, text);
        before.annotations.unused_options.push_back(keywords + ' ' + get(editor.draft(), at));
        const ModelFile reread{plain_text_of(std::move(before)), ""};
        if (const Diagnostics errors = reread.unread_rows(); !errors.empty()) {
            throw EditError{errors.front().code, errors.front().message};
        }
        Network after = reread.network().value();
        after.annotations = editor.draft().annotations;
        editor = Editor{std::move(after)};
    };
}

void add_title(FieldMaker& make, const Language& say) {
    make.add({"title", say("Title"), Field::Type::lines,
              [](const Network& network, Index) {
                  return fmt::format("{}", fmt::join(network.annotations.title, "\n"));
              },
              [say](Editor& editor, Index, std::string_view text) {
                  std::vector<std::string> lines = lines_of(text);
                  std::erase_if(lines, [](const std::string& line) { return trim(line).empty(); });
                  for (std::string& line : lines) {
                      line.resize(trim_end(line).size());
                      if (is_comment(line) || inp::heading_in(line)) {
                          throw Refusal{say("a line cannot start with a semicolon or a bracket")};
                      }
                  }
                  editor.draft().annotations.title = std::move(lines);
              }});
}

void add_units(FieldMaker& make, const Language& say) {
    std::vector<std::string> symbols;
    for (const auto& [spelling, unit] : inp::flow_units) {
        if (inp::keyword_for(unit, inp::flow_units) == spelling) {
            symbols.emplace_back(Units{unit, PressureUnit::psi, 1.0}.flow.symbol);
        }
    }
    Field& flow = make.keyword(
        "flow_unit", say("Flow unit"), inp::flow_units, symbols,
        [](auto& network, Index) -> auto& { return network.flow_unit; });
    flow.set = [](Editor& editor, Index, std::string_view word) {
        Network& network = editor.draft();
        const FlowUnit unit = inp::find_keyword(word, inp::flow_units).value();
        if (network.pressure_unit == inp::default_pressure_unit(network.flow_unit)) {
            network.pressure_unit = inp::default_pressure_unit(unit);
        }
        change_flow_unit(network, unit);
    };
    const std::string converted =
        say("The model's values were converted to the new units, so it is the same network.");
    flow.notice = converted;
    make.keyword(
            "pressure_unit", say("Pressure unit"), inp::pressure_units,
            {"psi", "kPa", "m", "bar", "ft"},
            [](auto& network, Index) -> auto& { return network.pressure_unit; })
        .notice = converted;
}

void add_hydraulic_options(FieldMaker& make, const Language& say) {
    make.start_group(say("Hydraulics"));
    add_units(make, say);
    Field& friction = make.keyword(
        "friction", say("Head loss formula"), inp::friction_formulas,
        {"Hazen-Williams", "Darcy-Weisbach", "Chezy-Manning",
         say("{} (not in EPANET)", "Colebrook-White"), say("{} (not in EPANET)", "Flamant")},
        [](auto& network, Index) -> auto& { return network.hydraulics.friction; });
    keep_written_numbers(friction, "HEADLOSS");
    friction.notice =
        say("The pipes keep their numbers for roughness, which were NOT converted. "
            "Give each the roughness that the new formula needs.");
    keep_written_numbers(make.property("specific_gravity", say("Specific gravity")),
                         "SPECIFIC GRAVITY");
    make.property("viscosity", say("Relative viscosity"));

    make.start_group(say("Demands"));
    make.pattern("default_pattern", say("Default pattern"));
    make.property("demand_multiplier", say("Demand multiplier"));
    make.property("pressure_driven", say("Demands depend on pressure"));
    make.property("minimum_pressure", say("Minimum pressure"));
    make.property("required_pressure", say("Required pressure"));
    make.property("pressure_exponent", say("Pressure exponent"));
    keep_written_numbers(make.property("emitter_exponent", say("Emitter exponent")),
                         "EMITTER EXPONENT");
    make.property("emitter_backflow", say("Emitters may draw water in"));
}

void add_times(FieldMaker& make, const Language& say) {
    make.start_group(say("Times"));
    make.property("duration", say("Duration"));
    make.property("hydraulic_step", say("Hydraulic step"));
    make.property("quality_step", say("Quality step"));
    make.property("rule_step", say("Rule step"));
    make.property("pattern_step", say("Pattern step"));
    make.property("pattern_start", say("Pattern start"));
    make.property("report_step", say("Reporting step"));
    make.property("report_start", say("Report start"));
    make.property("clock_start", say("Clock time at the start"));
    make.keyword(
        "statistic", say("Statistic in EPANET's files"), inp::statistics,
        {say("(none)"), say("Mean"), say("Minimum"), say("Maximum"), say("Range")},
        [](auto& network, Index) -> auto& { return network.report.statistic; });
}

template <QualityAnalysis analysis>
bool analyses(const Network& network, Index /*at*/) {
    return network.quality.analysis == analysis;
}

void add_analysis(FieldMaker& make, const Language& say) {
    Field& analysis = make.word("quality", say("Analysis"), [say](const Network&, Index) {
        return FieldChoices{{"none", say("(none)")},
                            {"chemical", say("Chemical")},
                            {"age", say("Water age")},
                            {"trace", say("Source trace")}};
    });
    analysis.set = [set = analysis.set, say](Editor& editor, Index at, std::string_view word) {
        if (word != "trace") {
            set(editor, at, word);
            return;
        }
        const Roster& nodes = editor.nodes();
        if (nodes.front_size() == nodes.size()) {
            throw Refusal{say.message("the model has no reservoir or tank")};
        }
        editor.draft().quality.analysis = QualityAnalysis::trace;
        editor.draft().quality.trace_node = nodes.slot_at(nodes.front_size());
    };
    Field& trace = make.word("trace_node", say("Trace node"), {});
    trace.type = Field::Type::text;
    trace.applies = analyses<QualityAnalysis::trace>;
    make.text(
            "chemical", say("Chemical"), typed_id,
            [](auto& network, Index) -> auto& { return network.quality.chemical; })
        .applies = analyses<QualityAnalysis::chemical>;
    make.text(
            "concentration_unit", say("Unit of concentration"), typed_id,
            [](auto& network, Index) -> auto& { return network.quality.concentration_unit; })
        .applies = analyses<QualityAnalysis::chemical>;
}

void add_quality_options(FieldMaker& make, const Language& say) {
    constexpr Property::Bound any = Property::Bound::none;
    make.start_group(say("Water quality"));
    add_analysis(make, say);
    make.property("diffusivity", say("Relative diffusivity"));
    make.property("quality_tolerance", say("Quality tolerance"));

    make.start_group(say("Reactions"));
    make.property("bulk_order", say("Order of bulk reactions"), any);
    make.property("wall_order", say("Order of wall reactions"));
    make.property("tank_order", say("Order of reactions in tanks"), any);
    make.property("bulk_coefficient", say("Bulk coefficient")).unit = [](const Network& network,
                                                                         Index) {
        return bulk_unit(network, network.quality.reactions.bulk_order);
    };
    make.property("wall_coefficient", say("Wall coefficient")).unit = wall_unit;
    make.property("limiting_potential", say("Limiting concentration"));
    make.number(
        "roughness_correlation", say("Correlation with roughness"), any,
        [](auto& network, Index) -> auto& {
            return network.quality.reactions.roughness_correlation;
        });
}

void add_solver_options(FieldMaker& make, const Language& say) {
    constexpr Property::Bound positive = Property::Bound::positive;
    make.start_group(say("Solver"));
    make.property("trials", say("Most trials"));
    make.property("accuracy", say("Accuracy"));
    make.add(
        {"extra_trials", say("Extra trials if unbalanced (empty to stop)"), Field::Type::number,
         [](const Network& network, Index) {
             const std::optional<int> trials = network.convergence.extra_trials;
             return trials ? std::to_string(*trials) : "";
         },
         [say](Editor& editor, Index, std::string_view text) {
             std::optional<int>& trials = editor.draft().convergence.extra_trials;
             trials = trim(text).empty()
                          ? std::nullopt
                          : std::optional{typed_count(text, Property::Bound::not_negative, say)};
         }});
    make.property("head_error_limit", say("Greatest head error"));
    make.property("flow_change_limit", say("Greatest flow change"));
    make.property("check_frequency", say("Trials between status checks"), positive);
    make.property("max_check", say("Last trial with status checks"), positive);
    make.property("damping_limit", say("Damping limit"));
    make.word("tanks", say("How tank levels move"), [say](const Network&, Index) {
        return FieldChoices{{"euler", say("As in EPANET")},
                            {"adaptive", say("{} (not in EPANET)", say("Under error control"))}};
    });
    make.keyword(
        "status_report", say("Status report"), inp::status_logs,
        {say("No"), say("Yes"), say("With every trial")},
        [](auto& network, Index) -> auto& { return network.report.status_log; });
}

}  // namespace

std::vector<Field> model_fields(const Language& say) {
    FieldMaker make{Scope::model, say};
    make.start_group(say("General"));
    add_title(make, say);
    add_times(make, say);
    add_hydraulic_options(make, say);
    add_quality_options(make, say);
    make.start_group(say("Energy"));
    make.property("efficiency", say("Pump efficiency"));
    make.property("energy_price", say("Price of a kWh"));
    make.pattern("price_pattern", say("Price pattern"));
    make.property("demand_charge", say("Charge for a kW of peak power"));
    add_solver_options(make, say);
    return make.finish();
}

}  // namespace caudal::edit
