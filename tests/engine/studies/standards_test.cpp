#include "tests/engine/studies/standard_cases.hpp"

namespace caudal::standard_cases {

TEST_CASE("the fire profile cites its design, and judges the main pump and the friction") {
    const Design floor{"networks/sprinklers", "fire-light-hazard"};
    const Edit jockey =
        add("[PUMPS]", "Jockey Cistern PumpOut HEAD Small\n[CURVES]\nSmall 22 250\n[PUMPS]");
    const Edit small{"", "[pump.Jockey]\nrated_flow = '22 gpm'"};
    judge_cases(
        floor,
        {
            {"F2: a head at no flow within 140%", {}, {"pump-shutoff"}, pass},
            {"F2: a steeper curve is flagged",
             {set("rated_flow", "'675 gpm'")},
             {"pump-shutoff"},
             warning},
            {"F3: a second main pump needs the curve", {jockey, small}, {"pump-overload"}, fail},
            {"F3: a jockey pump does not",
             {jockey, small, {"", "jockey = true"}},
             {"pump-overload"},
             pass},
            {"F4: steel has a C of 120",
             {{"4.026     120", "4.026     140"}},
             {"hazen-williams-c"},
             fail},
            {"F4: the formula is Hazen-Williams",
             {{"H-W", "D-W"}, {"   120 ", "   0.15 "}},
             {"friction-formula"},
             fail},
        });
    for (const check::DesignRule& rule : floor.profile.rules) {  // F1
        CHECK((rule.clause.starts_with("Memoria") || rule.clause.starts_with("Especificación")));
    }
    CHECK(mentions(floor.with({add("[pump.FirePump]", "jockey = true")}).faults(),
                   Code::bad_study_value, "main pump"));
}

TEST_CASE("Washington's pressures are judged with the tanks drawn down, on the maximum day") {
    // The tank's floor is at 100 ft. Main carries 150 gpm at the peak hour, and in a fire 750 gpm
    // on top of the day's 100 gpm. Its loss, in feet, is that of Hazen and Williams.
    const auto loss = [](double flow) {
        return 4.727 * 2000 * std::pow(flow / epanet::gpm_per_cfs / 120, 1.852) /
               std::pow(8.0 / 12, 4.871);
    };
    Design town = village("washington-246-290");
    town.model =
        "[TANKS]\nT 100 20 0 20 100\n[JUNCTIONS]\nA 35 100 Day\nKnoll 50\n[PIPES]\nMain T A 2000 8 "
        "120\n"
        "Spur A Knoll 100 6 120\n[PATTERNS]\nDay 0.5 1.5\n[TIMES]\nDURATION 24\nPATTERN TIMESTEP "
        "12\n";
    town.study = "design.mean_demand = '50 gpm'\nfireflow = {hydrants = 'A', flow = '750 gpm'}";
    const Judged judged{town};
    CHECK(judged["pressure-min"].status == pass);
    CHECK(judged["pressure-depleted"].status == fail);
    CHECK(judged["pressure-depleted"].tightest->value == about((65 - loss(150)) * epanet::foot));
    CHECK(judged["hydrant-pressure"].tightest->value == about((65 - loss(850)) * epanet::foot));
    CHECK(judged["fire-pressure"].tightest->value == about((50 - loss(850)) * epanet::foot));
    const Edit thin{"100 6 120", "100 4 120"};
    judge_cases(town,
                {
                    {"storage below the equalizing volume keeps the pressure",
                     {{"", "level.T = {lowest = '110 ft', highest = '120 ft'}"}},
                     {"pressure-depleted"},
                     pass},
                    {"a system may have no fire flow",
                     {thin, {"hydrants = 'A'", "hydrants = []"}},
                     {"fire-main-diameter"},
                     not_applicable},
                    {"the fire flow must be given",
                     {{", flow = '750 gpm'", ""}},
                     {"hydrant-pressure"},
                     not_checked},
                    {"a main is of 6 in", {thin}, {"main-diameter", "fire-main-diameter"}, fail},
                    {"an analysis may justify less",
                     {thin, claim("main-diameter", "elements = 'Spur'")},
                     {"main-diameter"},
                     excepted},
                    {"it does not where there is fire flow",
                     {thin, claim("main-diameter", "elements = 'Spur'")},
                     {"fire-main-diameter"},
                     fail},
                    {"hydrants are within 900 ft",
                     {{"", "declared.hydrant_spacing = '1000 ft'"}},
                     {"hydrant-spacing"},
                     fail},
                });
}

TEST_CASE("an exemption shows the pressure that it excuses, and excuses none below zero") {
    // Hill's pipe loses nothing, so its pressure is 50 m less its elevation.
    Design town = village();
    town.model =
        "[RESERVOIRS]\nR 50\n[JUNCTIONS]\nLow 20 1\nHill 47 1\n[PIPES]\nA R Low 1 500 100\n"
        "B R Hill 1 500 100\n[OPTIONS]\nUNITS LPS\n";
    town.study = "fireflow.hydrants = 'Low'\ndesign.exempt = [{junction = 'Hill', reason = 'Why'}]";
    const Judged low{town};
    const Judged dry{town.with({{"Hill 47", "Hill 57"}})};
    for (const char* rule : {"pressure-min", "fire-pressure"}) {
        INFO(rule);
        CHECK(low[rule].status == pass);
        REQUIRE(low[rule].excepted.size() == 1);
        CHECK(low[rule].excepted.front().finding.value == about(3.0));
        CHECK(dry[rule].status == fail);
        REQUIRE(dry[rule].findings.size() == 1);
        CHECK(dry[rule].findings.front().value == about(-7.0));
        CHECK(dry[rule].findings.front().limit == 0.0);
        CHECK(dry[rule].excepted.empty());
    }
    CHECK(contains(screen::summary_of(low.document()), "(Hill 3"));
    const Judged deep{town.with({{"Hill 47", "Hill -12"}})};
    CHECK(deep["pressure-static"].status == pass);
    CHECK(contains(screen::summary_of(deep.document()), "(Hill 62"));
    judge_cases(town, {{"a high point that draws nothing may be exempt",
                        {{"Hill 47 1", "Hill 57 0"}},
                        {"pressure-min", "fire-pressure"},
                        pass}});
}

TEST_CASE("storage makes up for no yield below the mean demand") {
    const Design design = village().without_surge().with({claim("source-yield")});
    const Judged dry{design.with({set("source_yield", "'0.1 L/s'")})};
    REQUIRE(dry["source-yield"].status == fail);
    CHECK(dry["source-yield"].findings.front().limit == about(0.0062));
    judge_cases(
        design,
        {{"the mean will do", {set("source_yield", "'6.2 L/s'")}, {"source-yield"}, excepted},
         {"with no yearly mean, the run's 8.68 L/s is the floor",
          {set("source_yield", "'8 L/s'"), unset("mean_demand")},
          {"source-yield"},
          fail}});
}

TEST_CASE("a nominal diameter counts only if a real pipe of that size has the bore") {
    struct Size {
        std::string_view material;
        std::string_view nominal;
        double bore;    // mm
        double judged;  // mm
    };
    Design line = village();
    for (const Size& size : {Size{"pvc", "6 in", 20, 20},
                             {"pvc", "6 in", 100, 100},
                             {"pvc", "2 in", 150, 150},
                             {"hdpe", "63 mm", 41.4, 63},
                             {"pvc", "50 mm", 38.8, 50},
                             {"pvc", "0.5 in", 18.2, 12.7}}) {
        line.model = fmt::format(
            "[RESERVOIRS]\nR 50\n[JUNCTIONS]\nA 0 0.1\n[PIPES]\nP R A 1 {} 140\n[OPTIONS]\n"
            "UNITS LPS\n",
            size.bore);
        line.study = fmt::format("pipe.P = {{material = '{}', nominal_diameter = '{}'}}",
                                 size.material, size.nominal);
        INFO(line.study);
        const Judged judged{line};
        CHECK(judged["network-diameter"].tightest->value == about(size.judged / 1000));
        CHECK(mentions(judged.summary.diagnostics, Code::unused_input, "that bore has: P") ==
              (size.judged == size.bore));
    }
}

TEST_CASE("an attestation never stands against a figure, nor for what can be computed") {
    const Design design = village().without_surge();
    judge_cases(design,
                {
                    {"it stands for a figure that is not given", {}, {"drain-clearance"}, attested},
                    {"a figure that fails still fails",
                     {set("sewer_clearance", "'5 cm'"), attest("sewer-clearance")},
                     {"sewer-clearance"},
                     fail},
                });
    judge_cases(station().without_surge(),
                {{"it does not supply missing data",
                  {{"profile = [[\"0 m\", \"0 m\"]]", ""}, attest("slope")},
                  {"slope"},
                  not_checked}});
    const auto refuses = [&](const Edits& edits, Code code, std::string_view words) {
        return mentions(design.with(edits).faults(), code, words);
    };
    CHECK(refuses({attest("pressure-min")}, Code::bad_study_value, "cannot be attested"));
    CHECK(refuses({attest("layuot")}, Code::unknown_key, "did you mean \"layout\""));
    CHECK(refuses({set("layout", "' '")}, Code::bad_study_value, "is blank"));
    CHECK(refuses({set("layout", "true")}, Code::bad_study_value, "text in quotes"));
    CHECK_FALSE(has_errors(design.with({attest("overflow")}).faults()));  // It is EMCALI's.
}

TEST_CASE("an exception needs a reason, a place, and a standard that allows it") {
    const Design design = village().without_surge();
    const auto refuses = [&](const Edits& edits, Code code, std::string_view words) {
        return mentions(design.with(edits).faults(), code, words);
    };
    CHECK(refuses({claim("network-velocity")}, Code::bad_study_value, "allows no exception"));
    CHECK(refuses({claim("cover")}, Code::missing_key, "approved, footpath"));
    CHECK(refuses({unset("reason")}, Code::missing_key, "reason"));
    CHECK(refuses({set("elements", "'Brunch'")}, Code::bad_study_value, "no node or link"));
    const Judged nowhere{design.with({unset("elements")})};
    CHECK(nowhere["network-diameter"].status == fail);
    CHECK(mentions(nowhere.summary.diagnostics, Code::unused_input, "its elements must be"));
    const Judged for_another{design.with({set("profile", "'emcali-ra-008'")})};
    CHECK(for_another["network-diameter"].status == fail);
}

}  // namespace caudal::standard_cases
