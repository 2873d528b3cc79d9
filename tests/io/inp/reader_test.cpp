#include <doctest/doctest.h>

#include "tests/io/inp/samples.hpp"
#include "tests/support/diagnostics.hpp"
#include "tests/support/models.hpp"

// What well-formed files mean. The expected values follow EPANET 2.3.5.

namespace caudal::inp {
namespace {

constexpr double litre = 0.028316846592 / 28.317;         // m3, by EPANET's rounded factor.
constexpr double kilopascal = 0.3048 / (0.4333 * 6.895);  // m

doctest::Approx near(double value) {
    return doctest::Approx(value).epsilon(1e-12).scale(0.0);
}

template <class Element>
std::string ids_of(const std::vector<Element>& elements) {
    std::string ids;
    for (const Element& element : elements) {
        ids += element.id + ' ';
    }
    return ids;
}

TEST_CASE("junctions come first, and all else is in file order") {
    const Network network = model_of(every_section());
    CHECK(ids_of(network.nodes) == "j1 j2 j3 j4 j5 t1 r1 ");
    CHECK(ids_of(network.links) == "pump1 p1 p2 p3 prv gpv pcv pump2 pump3 ");
    CHECK(ids_of(model_of(one_pipe_with("[PIPES]\np0 tap a 1 1 1\n[JUNCTIONS]\na 0")).nodes) ==
          "tap a src ");
}

TEST_CASE("nodes are read into SI") {
    const Network network = model_of(every_section());
    const Node& first = network.nodes[0];
    CHECK(first.comment == "the first junction");
    CHECK(first.tag == "north");
    CHECK(first.position == Point{1.5, 2.5});
    CHECK(first.initial_quality == 0.5);
    CHECK(std::get<Junction>(first.kind).demands.at(0).base == near(5 * litre));
    CHECK(std::get<Junction>(network.nodes[3].kind).emitter_coefficient == near(0.5 * litre));

    // [DEMANDS] replaces the 9 L/s of the junction's own row.
    const auto& demands = std::get<Junction>(network.nodes[1].kind).demands;
    REQUIRE(demands.size() == 2);
    CHECK(demands[0].base == near(2 * litre));
    CHECK(demands[0].pattern == 0U);
    CHECK(demands[1].category == "works");

    const auto& tank = std::get<Tank>(network.nodes[5].kind);
    CHECK(std::vector{tank.initial_level, tank.min_level, tank.max_level, tank.diameter,
                      tank.min_volume,
                      tank.mixing_fraction} == std::vector{3., 1., 6., 10., 20., 0.4});
    CHECK(tank.volume_curve == 1U);
    CHECK(tank.can_overflow);
    CHECK(tank.bulk_coefficient == -0.8);
    CHECK(std::get<Reservoir>(network.nodes[6].kind).head_pattern == 1U);
    CHECK(network.nodes[6].source.value_or(QualitySource{}).kind == SourceKind::mass);
}

TEST_CASE("links are read into SI") {
    const Network network = model_of(every_section());
    const auto& links = network.links;
    CHECK(links[0].pump()->speed == 0.9);
    CHECK(links[0].pump()->efficiency_curve == 4U);
    CHECK(links[0].pump()->energy_price == 0.2);
    CHECK(links[1].pipe()->diameter == near(0.15));
    CHECK(links[1].pipe()->roughness == near(1e-4));
    CHECK(links[1].pipe()->leak_area == near(1.5e-6 / 100));
    CHECK(links[1].vertices == std::vector<Point>{{3, 4}, {5, 6}});
    CHECK(links[2].is_check_valve());
    CHECK(links[3].initial_status == LinkStatus::closed);
    CHECK(links[4].valve()->setting == near(300 * kilopascal));
    CHECK(links[4].initial_status == LinkStatus::open);
    CHECK(links[5].valve()->curve == 2U);
    CHECK(links[5].initial_status == LinkStatus::open);
    CHECK(links[6].initial_status == LinkStatus::active);
    CHECK(std::get<Quadratic>(links[7].pump()->characteristic).at(10 * litre) == near(35.4));
    CHECK(links[7].initial_status == LinkStatus::closed);
    CHECK(std::get<HeadCurve>(links[8].pump()->characteristic).fit_quadratic);
    CHECK(network.patterns[0].factors.size() == 8);
    CHECK(network.patterns[0].comment == "daily use");
    CHECK(network.curves[0].declared_kind == CurveKind::pump);
}

TEST_CASE("controls and rules are read into SI") {
    const Network network = model_of(every_section());
    REQUIRE(network.controls.size() == 3);
    CHECK(network.controls[0].trigger == Control::Trigger::above);
    CHECK(network.controls[0].level == 5.5);
    CHECK(std::get<double>(network.controls[1].action.target) == near(250 * kilopascal));
    CHECK(network.controls[1].time == 22 * hour);
    CHECK(network.controls[2].time == 23400);
    CHECK_FALSE(network.controls[2].enabled);

    const Rule& rule = network.rules.at(0);
    REQUIRE(rule.premises.size() == 3);
    CHECK(rule.premises[0].relation == Premise::Relation::below);
    CHECK(rule.premises[1].is_alternative);
    CHECK(rule.premises[1].relation == Premise::Relation::at_least);
    CHECK(std::get<double>(rule.premises[1].value) == 21600.0);
    CHECK(std::get<LinkStatus>(rule.premises[2].value) == LinkStatus::open);
    CHECK(std::get<double>(rule.then_actions.at(1).target) == near(200 * kilopascal));
    CHECK(std::get<double>(rule.else_actions.at(0).target) == 0.5);
    CHECK(rule.priority == 3.0);
    CHECK_FALSE(rule.enabled);

    CHECK(model_of(one_pipe_with("[CONTROLS]\nLINK p1 OPEN AT TIME 4.1")).controls.at(0).time ==
          14760);
}

TEST_CASE("options and times are read into SI") {
    const Network network = model_of(every_section());
    CHECK(network.hydraulics.viscosity == near(1.2 * 1.1e-5 * 0.3048 * 0.3048));
    CHECK(network.hydraulics.pressure_driven.required_pressure == near(200 * kilopascal));
    CHECK_FALSE(network.hydraulics.emitter_backflow);
    CHECK(network.convergence.extra_trials == 10);
    CHECK(network.convergence.flow_change_limit == near(0.1 * litre));
    CHECK(network.convergence.head_tolerance == near(0.001 * 0.3048));
    CHECK(network.energy.efficiency == near(0.8));
    CHECK(network.quality.concentration_unit == "ug/L");
    const Times& times = network.times;
    CHECK(std::vector{times.duration, times.hydraulic_step, times.quality_step, times.rule_step,
                      times.pattern_step, times.pattern_start, times.report_step,
                      times.report_start, times.clock_start} ==
          std::vector<Seconds>{172800, 1800, 300, 90, 7200, 3600, 10800, 21600, 52200});
    CHECK(network.report.statistic == Statistic::maximum);
    CHECK(network.report.nodes.listed == std::vector<Index>{0, 5});
    CHECK(network.report.column(Quantity::head_loss).precision == 4);
    CHECK(network.report.column(Quantity::head).precision == 2);
}

TEST_CASE("options have EPANET's defaults, abbreviations and clamps") {
    const Network us = model_of(one_pipe_with("unit gpm"));
    CHECK(us.pressure_unit == PressureUnit::psi);
    CHECK(us.links[0].pipe()->diameter == near(150 * 0.0254));
    CHECK(us.hydraulics.pressure_driven.required_pressure == near(0.1 * 0.3048 / 0.4333));
    CHECK_FALSE(us.convergence.extra_trials);

    const Network si = model_of(one_pipe_with("Accu 1e-9\nVisc 1e-6\nUnba Cont\nMini Pres 7"));
    CHECK(si.pressure_unit == PressureUnit::metres);
    CHECK(si.convergence.accuracy == 1e-5);
    CHECK(si.hydraulics.viscosity == near(1e-6));
    CHECK(si.convergence.extra_trials == 0);
    CHECK(si.hydraulics.pressure_driven.required_pressure == near(7.1));

    CHECK(model_of(one_pipe_with("HEADLOSS COLEBROOK")).links[0].pipe()->roughness == near(0.12));
    CHECK(model_of(one_pipe_with("HEADLOSS FLAMANT")).links[0].pipe()->roughness == 120.0);
    CHECK(model_of(one_pipe_with("QUALITY TRACE src")).quality.trace_node == 1);
}

TEST_CASE("[STATUS] sets speeds, and ranges go by number or by text") {
    const Network network = model_of(one_pipe_with(R"([PIPES]
9 src tap 1 1 1
10 src tap 1 1 1
100 src tap 1 1 1
[PUMPS]
a src tap POWER 1 SPEED 2
b src tap POWER 1 SPEED 2
c src tap POWER 1
[STATUS]
9 11 CLOSED
a b OPEN
c 0)"));
    std::string closed;
    for (const Link& link : network.links) {
        closed += is_closed(link.initial_status) ? link.id + ' ' : "";
    }
    CHECK(closed == "9 10 c ");
    CHECK(network.links[5].pump()->speed == 1.0);
}

TEST_CASE("every pump with three points or more can be fitted") {
    const std::string text = one_pipe_with(R"([PUMPS]
humped src tap HEAD three
plain src tap HEAD one
[CURVES]
three 0 30
three 10 32
three 20 26
one 10 30)");
    CHECK(mentions(diagnostics_of(text), Code::bad_pump_curve, "humped"));
    const ReadResult fitted = read_text(text, "model.inp", {.quadratic_pumps = true});
    CHECK(fitted.network.has_value());
    CHECK(mentions(fitted.diagnostics, Code::pump_curve_fit, "A = -0.04, B = 0.6, C = 30"));
    CHECK(mentions(fitted.diagnostics, Code::pump_curve_hump, "32.25 m at 7.5 L/s"));
    CHECK(fitted.diagnostics.size() == 2);
}

TEST_CASE("every error is listed once, with its file, line and text") {
    const ReadResult result = read_text(one_pipe_with(R"([JUNCTIONS]
high ten 1
[PIPES]
p2 tap high 100 -5 120
p3 high nowhere 100 100 120
p1 src tap 1 1 1
[TANKS]
t 0 9 0 5 10)"),
                                        "town.inp");
    CHECK_FALSE(result.network);
    std::string listed;
    for (const Diagnostic& each : result.diagnostics) {
        const SourceLine source = each.source.value_or(SourceLine{});
        listed += source.file + ':' + std::to_string(source.number) + ' ' +
                  std::string{name_of(each.code)} + ": " + source.text + '\n';
    }
    CHECK(listed == R"(town.inp:10 bad_number: high ten 1
town.inp:12 bad_link_value: p2 tap high 100 -5 120
town.inp:13 undefined_node: p3 high nowhere 100 100 120
town.inp:14 duplicate_id: p1 src tap 1 1 1
town.inp:16 bad_tank_levels: t 0 9 0 5 10
)");
}

TEST_CASE("a bad row gives one error, which names its cause") {
    struct Case {
        std::string rows;
        Code code;
        const char* words;
    };
    for (const Case& bad : std::vector<Case>{
             {"UNITS furlongs", Code::bad_option, "is not one of CFS"},
             {"UNTIS LPS", Code::bad_option, "did you mean UNITS"},
             {"FLOW_UNITS LPS", Code::bad_option, "did you mean UNITS"},
             {"HEADLOSS X", Code::bad_option, "head-loss formula"},
             {"TRIALS 0.5", Code::bad_option, "at least 1"},
             {"DEMAND MODEL PDA\nMINIMUM PRESSURE 9\nREQUIRED PRESSURE 5", Code::bad_option,
              "0.1 above"},
             {"[TIMES]\nSTART CLOCKTIME 18 AM", Code::bad_option, "not a time"},
             {"[PIPES]\np2 src tap 1,000 150 120", Code::bad_number, "ambiguous"},
             {"[PIPES]\np2,src,tap,1,1,1", Code::syntax, "separate columns with blanks"},
             {"[PIPES]\np2 src tap 1 1 1 0 shut", Code::bad_option, "status"},
             {"[DEMANDS]\nNarin\u0303o 1", Code::undefined_node, "accent"},
             {"[DEMANDS]\ntap 1 night", Code::undefined_pattern, "night"},
             {"[PATTERNS]\nday x", Code::bad_number, "factor"},
             {"[PUMPS]\nq src tap HEAD c", Code::undefined_curve, "\"c\""},
             {"[PUMPS]\nq src tap HEAD c\n[CURVES]\nc 1 x", Code::bad_number, "y value"},
             {"[PUMPS]\nq src tap QUADRATIC -1 0", Code::syntax, "coefficient C"},
             {"[PUMPS]\nq src tap POWER 1 FIT QUADRATIC", Code::syntax, "needs a HEAD"},
             {"[PUMPS]\nq src tap 1 2 3", Code::syntax, "numbers"},
             {"[EMITTERS]\ntap -1", Code::bad_node_value, "negative"},
             {"[PIPES]\nc src tap 1 1 1 CV\n[STATUS]\nc CLOSED", Code::uncontrollable_link,
              "check valve"},
             {"[CONTROLS]\nLINK p9 OPEN AT TIME 1", Code::undefined_link, "p9"},
             {"[CONTROLS]\nLINK p1 OPEN IF NODE tap NEAR 1", Code::bad_option, "BELOW"},
             {"[RULES]\nRULE 1\nTHEN LINK p1 STATUS IS OPEN", Code::misplaced_clause, "THEN"},
             {"[RULES]\nRULE 1\nIF NODE tap FLOW > 1", Code::syntax, "does not apply"},
             {"[RULES]\nRULE 1\nIF NODE tap HEAD => 1", Code::syntax, ">="},
         }) {
        CAPTURE(bad.rows);
        const Diagnostics found = diagnostics_of(one_pipe_with(bad.rows));
        CHECK(mentions(found, bad.code, bad.words));
        CHECK(std::ranges::count(found, Severity::error, &Diagnostic::severity) == 1);
    }
}

}  // namespace
}  // namespace caudal::inp
