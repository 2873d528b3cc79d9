// The setters of controls, rules and sources, judged by what the next run does.

#include <cmath>

#include "tests/tools/toolkit/opened.hpp"

namespace caudal {
namespace {

/// Pipes a and b stand beside p. Valve v holds k at 20 m. The run takes four hours.
std::string switched_model(std::string_view more) {
    return std::string{
        "[OPTIONS]\nUNITS LPS\n[TIMES]\nDURATION 4\n[RESERVOIRS]\nr 50\n[JUNCTIONS]\nj 0\nk 0 1\n"
        "[PIPES]\np r j 10 300 130\na r j 10 300 130\nb r j 10 300 130\ncv r j 10 300 130 0 CV\n"
        "[VALVES]\nv j k 100 PRV 20\n"}
        .append(more);
}

/// A project whose solver stays open between runs, so that an edit that it missed would show.
struct Switched : Opened {
    explicit Switched(std::string_view more) : Opened{switched_model(more)} {
        REQUIRE(EN_openH(project) == 0);
    }

    /// A link's value at each hour of a run.
    [[nodiscard]] std::vector<double> hourly(const char* id, int property = EN_STATUS) const {
        std::vector<double> values;
        long time = 0;
        EN_initH(project, EN_NOSAVE);
        do {
            EN_runH(project, &time);
            if (time % 3600 == 0) {
                values.push_back(in(id, property));
            }
        } while (EN_nextH(project, &time) == 0 && time > 0);
        return values;
    }
};

using Hours = std::vector<double>;

constexpr std::string_view closing_rule =
    "[RULES]\nRULE one\nIF SYSTEM TIME >= 2\nTHEN PIPE a STATUS IS CLOSED\n"
    "ELSE PIPE a STATUS IS OPEN\nPRIORITY 2\n";

}  // namespace

TEST_CASE("toolkit: a control that is added, changed, disabled or deleted acts so") {
    const Switched model{""};
    CHECK(model.hourly("a") == Hours{1, 1, 1, 1, 1});
    CHECK(model.get<int>(EN_addcontrol, EN_TIMER, model.link("a"), 0.0, 0, 7200.0) == 1);
    CHECK(model.hourly("a") == Hours{1, 1, 0, 0, 0});
    CHECK(EN_setcontrol(model, 1, EN_TIMEOFDAY, model.link("v"), 30.0, 0, 10800.0) == 0);
    CHECK(model.hourly("a") == Hours{1, 1, 1, 1, 1});
    CHECK(model.hourly("v", EN_SETTING) == Hours{20, 20, 20, 30, 30});
    CHECK(EN_setcontrolenabled(model, 1, EN_FALSE) == 0);
    CHECK(model.get<int>(EN_getcontrolenabled, 1) == EN_FALSE);
    CHECK(model.hourly("v", EN_SETTING) == Hours{20, 20, 20, 20, 20});
    CHECK(EN_setcontrol(model, 1, EN_HILEVEL, model.link("b"), 0.0, model.node("k"), 15.0) == 0);
    CHECK(model.hourly("b") == Hours{0, 0, 0, 0, 0});

    int type = 0;
    int link = 0;
    int node = 0;
    double setting = 0.0;
    double level = 0.0;
    CHECK(EN_getcontrol(model, 1, &type, &link, &setting, &node, &level) == 0);
    CHECK(std::array{type, link, node} ==
          std::array<int, 3>{EN_HILEVEL, model.link("b"), model.node("k")});
    CHECK(level == doctest::Approx(15.0));

    CHECK(EN_deletecontrol(model, 1) == 0);
    CHECK(model.hourly("b") == Hours{1, 1, 1, 1, 1});
}

TEST_CASE("toolkit: a control that is refused stays as it was") {
    const Switched model{"[CONTROLS]\nLINK a CLOSED AT TIME 1\n"};
    const int pipe = model.link("b");
    CHECK(EN_setcontrol(model, 2, EN_TIMER, pipe, 0.0, 0, 0.0) == 241);
    CHECK(EN_setcontrol(model, 1, 4, pipe, 0.0, 0, 0.0) == 251);
    CHECK(EN_setcontrol(model, 1, EN_TIMER, 99, 0.0, 0, 0.0) == 204);
    CHECK(EN_setcontrol(model, 1, EN_TIMER, model.link("cv"), 0.0, 0, 0.0) == 207);
    CHECK(EN_setcontrol(model, 1, EN_LOWLEVEL, pipe, 0.0, 99, 0.0) == 203);
    CHECK(EN_setcontrol(model, 1, EN_TIMER, pipe, -2.0, 0, 0.0) == 202);
    CHECK(EN_setcontrolenabled(model, 1, 2) == 202);
    CHECK(EN_deletecontrol(model, 0) == 241);
    CHECK(model.hourly("a") == Hours{1, 0, 0, 0, 0});
    CHECK(EN_setcontrol(model, 1, EN_TIMER, 0, 0.0, 0, 0.0) == 0);  // No link disables it.
    CHECK(model.hourly("a") == Hours{1, 1, 1, 1, 1});
}

TEST_CASE("toolkit: a rule follows changes to its premise") {
    constexpr int logic_if = 1;
    const Switched model{closing_rule};
    CHECK(model.hourly("a") == Hours{1, 1, 0, 0, 0});
    CHECK(EN_setpremisevalue(model, 1, 1, 10800.0) == 0);
    CHECK(model.hourly("a") == Hours{1, 1, 1, 0, 0});

    // Rules are first judged one rule step after the start.
    CHECK(EN_setpremise(model, 1, 1, logic_if, EN_R_NODE, model.node("k"), EN_R_PRESSURE, EN_R_GT,
                        0, 30.0) == 0);
    CHECK(model.hourly("a") == Hours{1, 1, 1, 1, 1});
    CHECK(EN_setpremiseindex(model, 1, 1, model.node("j")) == 0);
    CHECK(model.hourly("a") == Hours{1, 0, 0, 0, 0});

    CHECK(EN_setpremise(model, 1, 1, logic_if, EN_R_LINK, model.link("b"), EN_R_STATUS, EN_R_IS,
                        EN_R_IS_CLOSED, EN_MISSING) == 0);
    CHECK(model.hourly("a") == Hours{1, 1, 1, 1, 1});
    CHECK(EN_setpremisestatus(model, 1, 1, EN_R_IS_OPEN) == 0);
    CHECK(model.hourly("a") == Hours{1, 0, 0, 0, 0});

    CHECK(EN_setpremisevalue(model, 2, 1, 0.0) == 257);
    CHECK(EN_setpremisevalue(model, 1, 2, 0.0) == 258);
    CHECK(EN_setpremiseindex(model, 1, 1, 99) == 204);
    CHECK(model.hourly("a") == Hours{1, 0, 0, 0, 0});
}

TEST_CASE("toolkit: a rule follows changes to its actions") {
    const Switched model{closing_rule};
    CHECK(model.hourly("v", EN_SETTING) == Hours{20, 20, 20, 20, 20});
    CHECK(EN_setthenaction(model, 1, 1, model.link("v"), -1, 35.0) == 0);
    CHECK(EN_setelseaction(model, 1, 1, model.link("b"), EN_R_IS_CLOSED, EN_MISSING) == 0);
    CHECK(model.hourly("v", EN_SETTING) == Hours{20, 20, 35, 35, 35});
    CHECK(model.hourly("a") == Hours{1, 1, 1, 1, 1});
    CHECK(model.hourly("b") == Hours{1, 0, 0, 0, 0});
    CHECK(EN_setthenaction(model, 1, 2, model.link("a"), EN_R_IS_OPEN, EN_MISSING) == 258);
    CHECK(EN_setthenaction(model, 1, 1, model.link("cv"), EN_R_IS_OPEN, EN_MISSING) == 207);
    CHECK(EN_setelseaction(model, 1, 1, 99, EN_R_IS_OPEN, EN_MISSING) == 204);
}

TEST_CASE("toolkit: of two rules, the enabled one with the higher priority acts") {
    const Switched model{closing_rule};
    CHECK(model.hourly("a") == Hours{1, 1, 0, 0, 0});
    std::string opening = "RULE two\nIF SYSTEM TIME >= 3\nTHEN PIPE a STATUS IS OPEN\nPRIORITY 1";
    CHECK(EN_addrule(model, opening.data()) == 0);
    CHECK(model.hourly("a") == Hours{1, 1, 0, 0, 0});
    CHECK(EN_setrulepriority(model, 2, 3.0) == 0);
    CHECK(model.hourly("a") == Hours{1, 1, 0, 1, 1});
    CHECK(EN_setruleenabled(model, 2, EN_FALSE) == 0);
    CHECK(model.hourly("a") == Hours{1, 1, 0, 0, 0});
    CHECK(EN_deleterule(model, 1) == 0);
    CHECK(model.hourly("a") == Hours{1, 1, 1, 1, 1});
}

TEST_CASE("toolkit: a source that is added during a run doses the water from then on") {
    const Opened model{switched_model("[OPTIONS]\nQUALITY CHEMICAL\n")};
    REQUIRE(EN_solveH(model) == 0);
    REQUIRE(EN_openQ(model) == 0);
    REQUIRE(EN_initQ(model, EN_NOSAVE) == 0);
    Hours doses;
    long time = 0;
    do {
        EN_runQ(model, &time);
        doses.push_back(std::round(model.at("j", EN_QUALITY)));
        if (time == 3600) {
            CHECK(EN_setnodevalue(model, model.node("j"), EN_SOURCETYPE, EN_SETPOINT) == 0);
            CHECK(EN_setnodevalue(model, model.node("j"), EN_SOURCEQUAL, 7.0) == 0);
        }
    } while (EN_nextQ(model, &time) == 0 && time > 0);
    CHECK(doses == Hours{0, 0, 7, 7, 7});
}

}  // namespace caudal
