#include "tests/engine/studies/standard_cases.hpp"

namespace caudal::standard_cases {

TEST_CASE("a complete EMCALI station passes") {
    const Judged judged{station()};
    CHECK(judged.document().verdict.label == "Passes emcali-ra-008 (9 rules attested)");
    CHECK(judged["surge-pressure"].status == pass);
}

TEST_CASE("EMCALI: valves and the pump's pipes") {
    const auto suction = [](const std::string& valves) {
        return Edit{"[\"bell_entrance\", \"gate_valve\"]", valves};
    };
    const auto discharge = [](const std::string& valves) {
        return Edit{"[\"check_valve\", \"gate_valve\"]", valves};
    };
    const auto of_pumps = [](const std::string& key) {
        return Edit{"\nmotor = ", "\n" + key + "\nmotor = "};
    };
    const Edit lift = of_pumps("elevation = '4 m'");
    const Edit second_pipe{"Discharge1  Out1 ",
                           "Neck Out1 Mid 1 150 120\n[JUNCTIONS]\nMid 0\n[PIPES]\nDischarge1 Mid "};
    const Edit wide{"Header   10      150", "Header 10 350"};
    judge_cases(
        station().without_surge(),
        {
            {"E1: a gate valve does not hold a suction lift", {lift}, {"suction-valve"}, fail},
            {"E1: a foot valve does", {lift, suction("['foot_valve']")}, {"suction-valve"}, pass},
            {"E1: a check valve does not shut off a flooded pump",
             {suction("['check_valve']")},
             {"suction-valve"},
             fail},
            {"E1: a level that passes the pump needs both",
             {of_pumps("elevation = '2 m'")},
             {"suction-valve"},
             fail},
            {"E1: a submersible pump needs neither",
             {of_pumps("submersible = true"), suction("[]")},
             {"suction-valve"},
             not_applicable},
            {"E2: a ball valve with a check will do",
             {discharge("['ball_valve', 'check_valve']")},
             {"discharge-valve"},
             pass},
            {"E2: a ball valve alone will not",
             {discharge("['ball_valve']")},
             {"discharge-valve"},
             fail},
            {"E2: the valve may be in the second pipe", {second_pipe}, {"discharge-valve"}, pass},
            {"E13: valves up to 300 mm need no actuator", {}, {"valve-actuators"}, pass},
            {"E13: larger ones need a review", {wide}, {"valve-actuators"}, not_checked},
            {"E13: which may be attested",
             {wide, attest("valve-actuators")},
             {"valve-actuators"},
             attested},
            {"E15: the discharge is no narrower than the outlet",
             {set("outlet_diameter", "'200 mm'")},
             {"discharge-outlet"},
             fail},
            {"E15: a wider suction needs an eccentric reducer",
             {unset("eccentric-reducer")},
             {"eccentric-reducer"},
             not_checked},
            {"E15: one of the inlet's size does not",
             {set("inlet_diameter", "'200 mm'")},
             {"eccentric-reducer"},
             pass},
            {"E5: best efficiency is mandatory",
             {set("rated_flow", "'60 L/s'")},
             {"best-efficiency"},
             fail},
            {"E5: so is the choice at the highest lift",
             {unset("best-efficiency-lift")},
             {"best-efficiency-lift"},
             not_checked},
        });
}

TEST_CASE("EMCALI: a station of submersible pumps passes with no suction pipes") {
    const Judged judged{station().with({{"\nmotor = ", "\nsubmersible = true\nmotor = "},
                                        {"\nSuction", "\n;"},
                                        {"\nIn", "\n;"},
                                        {"LINK Suction", ";"},
                                        {"In1  Out1", "Well Out1"},
                                        {"In2  Out2", "Well Out2"},
                                        {"[tag.suction]\n", "# "},
                                        {"[pipe.Suction1]\n", "# "},
                                        {"[pipe.Suction2]\n", "# "}})};
    CHECK(judged["suction-velocity-min"].status == not_applicable);
    CHECK(judged.document().verdict.key == "pass");
}

TEST_CASE("EMCALI: the pipes' cover, material, slope and losses") {
    const auto pvc = [](const std::string& keys) {
        return add("[tag.suction]", "material = 'pvc'\n" + keys);
    };
    const Edit steep{"profile = [[\"0 m\", \"0 m\"]]", "profile = [['0 m', '5 m']]"};
    const Edits bare{add("[OPTIONS]", "Headloss D-W"),
                     {"   120\n", "   0.25\n"},
                     {"   130\n", "   0.03\n"},
                     add("[tag.suction]", "lined = false")};
    Edits cleaned = bare;
    cleaned.push_back(claim("roughness-unlined", "elements = {tag = 'suction'}"));
    Edits polished = cleaned;
    polished.push_back({"   0.25\n", "   0.001\n"});
    judge_cases(
        station().without_surge(),
        {
            {"E3: a buried suction needs its cover",
             {add("[tag.suction]", "buried = true\ncover = '0.8 m'")},
             {"cover"},
             fail},
            {"E3: so does a buried discharge",
             {add("[tag.discharge]", "buried = true\ncover = '0.8 m'")},
             {"cover"},
             fail},
            {"E3: pipes in the open need none", {}, {"cover"}, pass},
            {"E4: PVC-O of 200 psi may be a suction",
             {pvc("oriented = true\nrating = '200 psi'")},
             {"suction-material"},
             pass},
            {"E4: PVC of 160 psi may not", {pvc("rating = '160 psi'")}, {"suction-material"}, fail},
            {"E4: nor may plain PVC",
             {pvc("oriented = false\nrating = '200 psi'")},
             {"suction-material"},
             fail},
            {"E4: the study must say which it is",
             {pvc("rating = '200 psi'")},
             {"suction-material"},
             not_checked},
            {"E6: a steep suction needs an analysis", {steep}, {"slope"}, not_checked},
            {"E6: with one, the slope is allowed", {steep, attest("slope")}, {"slope"}, attested},
            {"E11: bare metal takes thrice the roughness", bare, {"roughness-unlined"}, fail},
            {"E11: unless it can be cleaned", cleaned, {"roughness-unlined"}, excepted},
            {"E11: cleaning makes it no smoother than new", polished, {"roughness"}, fail},
            {"E12: rubber rings may be ignored in 500 m", {}, {"joint-losses"}, pass},
            {"E12: they may not in 499 m",
             {{"Outfall  500", "Outfall  499"}, {"\"500 m\"", "'499 m'"}},
             {"joint-losses"},
             not_checked},
            {"E14: no metal of the discharge touches the water",
             {add("[tag.discharge]", "lined = false")},
             {"lining"},
             fail},
            {"E16: a lengthened pipe fails, whatever is attested",
             {{"   130\n", "   130 ;equivalent_length=12 m\n"}},
             {"equivalent-lengths"},
             fail},
            {"E16: lengths added by hand need a review",
             {unset("equivalent-lengths")},
             {"equivalent-lengths"},
             not_checked},
        });
}

TEST_CASE("EMCALI: the wet well, the works and storm stations") {
    const Edit storm = add("[design]", "service = 'storm'");
    const Edit shallow = set("lowest", "'1.8 m'");
    const Edit drowned = set("invert_above_top_level", "'-0.2 m'");
    const Edit fixed_spare{"standby = true\nvariable_speed = true",
                           "standby = true\nvariable_speed = false"};
    const Design design = station().without_surge();
    judge_cases(
        design,
        {
            {"E7: a drive on another pump will not do",
             {storm, fixed_spare, add("[pump.Spare]", "low_flow = true")},
             {"drives-storm"},
             fail},
            {"E7: one on a low-flow pump will",
             {storm, fixed_spare, add("[pump.Duty]", "low_flow = true")},
             {"drives-storm"},
             pass},
            {"E7: the low-flow pumps must be named", {storm}, {"drives-storm"}, not_checked},
            {"E8: a range of 0.8 m is too little", {shallow}, {"well-range"}, fail},
            {"E8: a small station may justify it",
             {shallow, claim("well-range", "elements = 'Well'")},
             {"well-range"},
             excepted},
            {"E9: the sewer may be drowned on purpose",
             {drowned, claim("well-freeboard")},
             {"well-freeboard"},
             excepted},
            {"E10: 1.49 m is about 1.5 m",
             {set("well_width", "'1.49 m'"), claim("well-width")},
             {"well-width"},
             excepted},
            {"E10: 1.2 m is not",
             {set("well_width", "'1.2 m'"), claim("well-width")},
             {"well-width"},
             fail},
            {"E17: low-flow pumps leave at most 30 cm",
             {storm, add("[declared]", "low_flow_depth = '40 cm'")},
             {"low-flow-depth"},
             warning},
            {"E18: a storm station's outlet needs a review",
             {storm},
             {"storm-outlet"},
             not_checked},
            {"E19: so does the overflow", {unset("overflow")}, {"overflow"}, not_checked},
            {"E20: the generator is for all the demand",
             {set("standby_power", "'60 %'")},
             {"standby-power"},
             fail},
            {"E21: equipment is 1 m above floods",
             {set("height_above_flood", "'0.5 m'")},
             {"flood-level"},
             fail},
            {"E22: the screen's angle and bars",
             {set("screen_angle_degrees", "60"), set("screen_bar_thickness", "'10 mm'"),
              set("screen_bar_width", "'2 in'")},
             {"screen-angle", "screen-bar-thickness", "screen-bar-width"},
             fail},
        });
    const Judged judged{design};
    CHECK(judged.rule("drives-storm").clause == "6.14.2(12)");  // E7
    CHECK(judged.rule("pump-inflow").clause == "6.5.7.1(7)");   // E23
    CHECK_FALSE(contains(judged.rule("intake-geometry").title.english, "inflow"));
    CHECK(contains(judged.rule("surge-rating").note.english, "our reading"));  // E24
}

}  // namespace caudal::standard_cases
