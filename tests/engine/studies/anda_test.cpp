#include "tests/engine/studies/standard_cases.hpp"

namespace caudal::standard_cases {

TEST_CASE("a complete ANDA water system passes, with its exception and attestations in view") {
    const Judged judged{village()};
    const report::Document document = judged.document();
    CHECK(document.verdict.key == "pass");
    CHECK(document.verdict.label == "Passes anda-2014 (1 exception, 8 rules attested)");
    for (const std::string& output :
         {screen::summary_of(document), html::page_of(document), json::summary_of(document)}) {
        CHECK(contains(output, "It serves the twelve houses of a lane"));
        CHECK(contains(output, "Drawing 2 shows the gauge and the meter."));
    }
    CHECK(Judged{village().with({unset("layout")})}.document().verdict.key == "incomplete");
}

TEST_CASE("ANDA: chlorine, the source and the friction formula") {
    const Edit outbreak = add("[design]", "outbreak = true");
    const Edit strong{"  0.7\n", "  1.3\n"};
    const Edit spur{"[PUMPS]", "Spur Plaza End 50 100 140\n[JUNCTIONS]\nEnd 100\n[PUMPS]"};
    const Edit flamant = add("[OPTIONS]", "Headloss Flamant");
    const Edits smooth{flamant, {"   120\n", "   0.00023\n"}, {"   140\n", "   0.000135\n"}};
    const Edit thin_main{"Tank    300     100", "Tank 300 50"};
    const Edit no_main = add("[pipe.Rising]", "role = 'discharge'");
    const Edit short_yield = set("source_yield", "'9 L/s'");  // The peak day is 8.68 L/s.
    judge_cases(
        village().without_surge(),
        {
            {"A1: 1.3 mg/L is too much", {strong}, {"chlorine"}, fail},
            {"A1: the usual band lapses in an outbreak",
             {strong, outbreak},
             {"chlorine"},
             not_applicable},
            {"A1: an outbreak allows 1.3 mg/L",
             {strong, outbreak, add("[QUALITY]", "Lane 1.3")},
             {"chlorine-outbreak"},
             pass},
            {"A2: an outbreak's band holds where nothing is drawn",
             {outbreak, spur},
             {"chlorine-outbreak"},
             fail},
            {"A3: a well needs 1.2 times the peak day", {short_yield}, {"source-yield"}, fail},
            {"A3: a spring needs the peak day",
             {short_yield, set("source", "'spring'")},
             {"source-yield"},
             pass},
            {"A3: between the two, the kind of source is needed",
             {short_yield, unset("source")},
             {"source-yield"},
             not_checked},
            {"A13: reservoirs may make up for a short yield",
             {short_yield, claim("source-yield")},
             {"source-yield"},
             excepted},
            {"A4: Flamant is not for a main over 2 in", smooth, {"main-formula"}, fail},
            {"A4: Flamant is for a main of 2 in",
             {smooth[0], smooth[1], smooth[2], thin_main},
             {"main-formula", "flamant"},
             not_applicable},
            {"A4: Hazen-Williams is not for a main of 2 in", {thin_main}, {"flamant"}, fail},
            {"A26: I.10.b is not cited with no main", {no_main}, {"main-formula"}, not_applicable},
            {"A26: the network takes Hazen-Williams", smooth, {"network-formula"}, fail},
            {"A19: a main of HDPE needs no C of the network's",
             {add("[pipe.Rising]", "material = 'hdpe'")},
             {"hazen-williams-c"},
             pass},
            {"A17: a spring has no casing",
             {set("source", "'spring'"), unset("casing_clearance")},
             {"well-casing"},
             not_applicable},
            {"A17: a well has one", {unset("casing_clearance")}, {"well-casing"}, not_checked},
            {"A14: 1 in of clearance is too little",
             {set("casing_clearance", "'1 in'"), unset("source")},
             {"well-casing"},
             fail},
            {"A14: ANDA may approve it",
             {set("casing_clearance", "'1 in'"), claim("well-casing")},
             {"well-casing"},
             excepted},
        });
    CHECK(Judged{village().without_surge()}.rule("network-formula").clause == "I.16");
}

TEST_CASE("ANDA: a pump's pipes and valves") {
    const auto sizes = [](const std::string& suction, const std::string& discharge,
                          const std::string& suction_bore = "150") {
        return Edits{add("[pipe.Discharge]", "nominal_diameter = " + discharge),
                     {"Inlet   6       150", "Inlet 6 " + suction_bore},
                     {"", "[pipe.Suction]\nnominal_diameter = " + suction}};
    };
    const Edit no_gate{"[\"gate_valve\", \"exit\"]", "['exit']"};
    const Edit vessel{"[PUMPS]", "Stub Valves End 2 100 120\n[JUNCTIONS]\nEnd 95\n[PUMPS]"};
    const Edit second{
        "[PUMPS]",
        "Other Out2 Valves 6 100 120\n[JUNCTIONS]\nOut2 95\n[PUMPS]\nP2 Inlet Out2 HEAD Maker"};
    judge_cases(
        village().without_surge(),
        {
            {"A5: 6 in is the size above 4 in", sizes("'6 in'", "'4 in'"), {"suction-size"}, pass},
            {"A5: so is 160 mm above 110 mm",
             sizes("'160 mm'", "'110 mm'"),
             {"suction-size"},
             pass},
            {"A5: 8 in is two sizes above",
             sizes("'8 in'", "'4 in'", "200"),
             {"suction-size"},
             fail},
            {"A5: a thinner wall is no larger size",
             sizes("'102 mm'", "'97 mm'", "102"),
             {"suction-size"},
             fail},
            {"A6: a valve may be in the second pipe", {}, {"check-valve", "gate-valve"}, pass},
            {"A6: it may be past the tee of a vessel", {vessel}, {"gate-valve"}, pass},
            {"A6: it must be somewhere", {no_gate}, {"gate-valve"}, fail},
            {"A6: one in a shared main is not each pump's", {second}, {"gate-valve"}, fail},
            {"A18: a rising main needs a surge",
             {},
             {"surge-rating", "surge-separation"},
             not_checked},
            {"A21, A23, A24: anchors, instruments and air valves need a review",
             {unset("anchors"), unset("pump-instruments"), unset("air-valves")},
             {"anchors", "pump-instruments", "air-valves"},
             not_checked},
        });
    Design gravity = village();
    gravity.model =
        "[RESERVOIRS]\nR 50\n[JUNCTIONS]\nA 0 10\n[PIPES]\nM R A 900 100 140\n[OPTIONS]\nUNITS "
        "LPS\n";
    gravity.study = "pipe.M.role = 'main'";
    judge_cases(gravity, {{"A18: a gravity main needs none",
                           {},
                           {"surge-rating", "surge-separation", "least-cost"},
                           not_applicable}});
}

TEST_CASE("ANDA: hydrants, and the network's exceptions") {
    const Edit no_hydrants = set("hydrants", "[]");
    const Edit underground = set("underground_hydrants", "true");
    const auto feed = [](const std::string& size, const std::string& bore) {
        return Edits{set("hydrants", "['Lane']"),
                     {"80      38", "80 " + bore},
                     {"", "[pipe.Branch]\nnominal_diameter = " + size},
                     claim("hydrant-feed", "elements = 'Lane'")};
    };
    const auto cover = [](const std::string& depth, const std::string& kind) {
        return Edits{{"", "[pipe.North]\ncover = " + depth},
                     claim("cover", "elements = 'North'\ncase = " + kind)};
    };
    judge_cases(
        village().without_surge(),
        {
            {"A7: underground hydrants are within 100 m",
             {underground, add("[declared]", "underground_hydrant_spacing = '120 m'")},
             {"underground-hydrant-spacing"},
             fail},
            {"A7: the kind of hydrant is needed",
             {unset("underground_hydrants")},
             {"underground-hydrant-spacing"},
             not_checked},
            {"A7: a hydrant reaches 150 m",
             {set("hydrant_reach", "'160 m'")},
             {"hydrant-reach"},
             fail},
            {"A10: a feed of 3 in may be justified",
             feed("'3 in'", "72"),
             {"hydrant-feed"},
             excepted},
            {"A10: one of 2 in may not", feed("'2 in'", "55"), {"hydrant-feed"}, fail},
            {"A11: a branch of 1 1/2 in may be justified", {}, {"network-diameter"}, excepted},
            {"A11: one of 3/4 in may not",
             {{"80      38", "80 24"}, {"", "[pipe.Branch]\nnominal_diameter = '0.75 in'"}},
             {"network-diameter"},
             fail},
            {"A11: the exception is only for the pipe that it names",
             {{"School  Market  250     150", "School Market 250 38"}},
             {"network-diameter"},
             fail},
            {"A12: another depth may be approved",
             cover("'2.5 m'", "'approved'"),
             {"cover"},
             excepted},
            {"A12: a footpath may have 0.6 m", cover("'0.6 m'", "'footpath'"), {"cover"}, excepted},
            {"A12: it may not have 0.5 m", cover("'0.5 m'", "'footpath'"), {"cover"}, fail},
            {"A15: an exempt junction needs a reason",
             {add("[design]", "exempt = ['Lane']")},
             {"exceptions"},
             not_checked},
            {"A15: with one it is allowed",
             {add("[design]", "exempt = [{junction = 'Lane', reason = 'Low'}]")},
             {"exceptions"},
             pass},
            {"A15: three are not",
             {add("[design]",
                  "exempt = [{junction = ['Lane', 'Plaza', 'School'], reason = 'Low'}]")},
             {"exceptions"},
             fail},
            {"A16: a place may have no hydrants",
             {no_hydrants},
             {"hydrant-pressure", "fire-pressure", "fire-velocity", "hydrant-feed",
              "hydrant-spacing", "hydrant-connection"},
             not_applicable},
            {"A16: it must then be a small one", {no_hydrants}, {"no-hydrants"}, not_checked},
            {"A22: the network is 20 cm above the sewers",
             {set("sewer_clearance", "'15 cm'")},
             {"sewer-clearance"},
             fail},
            {"A22: it is 10 cm clear of storm drains",
             {add("[declared]", "storm_drain_clearance = '5 cm'")},
             {"drain-clearance"},
             fail},
        });
}

TEST_CASE("ANDA: storage holds the mass curve, and the table where it has a row") {
    // Each 4 h draws 124.99 m3 times 0.2, 0.6, 1.5, 1.4, 1.5 and 0.8. The tank holds 254.5 m3.
    constexpr double block = 8.68e-3 * 4 * 3600;
    constexpr double mean_day = 6.2e-3 * 86400;
    const Design design = village().without_surge();
    const auto limit = [&](const Edits& edits) {
        return Judged{design.with(edits)}["storage-balancing"].tightest.value().limit;
    };
    // A8. Fed from midnight to 8:00, the tank gains 6 - 0.8 blocks: far above the 48% of 16 h.
    CHECK(limit({set("inflow_time", "'8 h'"), set("inflow_start", "'0:00'")}) ==
          about(5.2 * block / mean_day));
    // Fed from 8:00 to 20:00 at 2 a block, it goes from -0.8 to +0.8: no table raises that to 48%.
    const Edit noon = set("inflow_time", "'12 h'");
    CHECK(limit({noon, set("inflow_start", "'8:00'")}) == about(1.6 * block / mean_day));
    // The same hours, in a run that starts at 6:00.
    CHECK(limit({noon, set("inflow_start", "'14:00'"), add("[TIMES]", "Start ClockTime 6 AM")}) ==
          about(1.6 * block / mean_day));
    // Fed all day, it goes from +1.2 to -0.2, which is more than the table's 20%.
    CHECK(limit({set("inflow_time", "'24 h'")}) == about(1.4 * block / mean_day));
    // Fed from 4:00, it goes from +0.4 to -0.4, and the table's 30% governs.
    CHECK(limit({}) == about(0.30));
    judge_cases(design, {{"A8: where the hour decides, it is needed",
                          {noon, unset("inflow_start")},
                          {"storage-balancing"},
                          not_checked}});
}

TEST_CASE("ANDA: a lift station is for sewage, and is cited to its own clauses") {
    const Design sewage =
        station("anda-2014").without_surge().with({add("[design]", "service = 'sewage'")});
    judge_cases(sewage,
                {
                    {"A20: a gate valve and a check valve",
                     {},
                     {"lift-suction-valve", "lift-check-valve"},
                     pass},
                    {"A20: a suction needs its gate valve",
                     {{"\"bell_entrance\", \"gate_valve\"", "'bell_entrance'"}},
                     {"lift-suction-valve"},
                     fail},
                    {"A20: a discharge needs its check valve",
                     {{"\"check_valve\", ", ""}},
                     {"lift-check-valve"},
                     fail},
                    {"A20: their types need a review", {}, {"lift-valve-types"}, not_checked},
                });
    const Judged storm{sewage.with({set("service", "'storm'")})};  // A9
    CHECK(storm.summary.count(not_applicable) == storm.summary.rules.size());
    CHECK(storm.document().verdict.key == "incomplete");

    const Judged lift{sewage};  // A25
    const Judged water{village().without_surge()};
    CHECK(lift.rule("design-period").clause == "II-A.1");
    CHECK(water.rule("design-period").clause == "I.1");
    for (const char* id : {"pump-count", "surge-rating", "surge-separation"}) {
        CHECK(lift.rule(id).clause == "II-A.19");
        CHECK(water.rule(id).clause.starts_with("I.1"));
    }
}

}  // namespace caudal::standard_cases
