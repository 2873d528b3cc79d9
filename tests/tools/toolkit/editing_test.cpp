#include <cmath>

#include "epanet2.h"
#include "tests/tools/toolkit/opened.hpp"

namespace caudal {

using doctest::Approx;

TEST_CASE("toolkit: a network built call by call solves as its file does") {
    const Opened read;
    const Opened built;
    REQUIRE(EN_init(built, built.path("model.rpt").c_str(), "", EN_LPS, EN_HW) == 0);
    CHECK(EN_solveH(built) == 223);
    std::array factors{1.0, 0.5};
    EN_addpattern(built, "Use");
    EN_setpattern(built, 1, factors.data(), 2);
    EN_addcurve(built, "Maker");
    EN_setcurvevalue(built, 1, 1, 20.0, 30.0);
    EN_setnodevalue(built, built.get<int>(EN_addnode, "R", EN_RESERVOIR), EN_ELEVATION, 10.0);
    CHECK(built.get<int>(EN_addnode, "A", EN_JUNCTION) == 1);
    EN_setjuncdata(built, built.get<int>(EN_addnode, "B", EN_JUNCTION), 5.0, 20.0, "Use");
    CHECK(built.node("R") == 3);
    CHECK(EN_solveH(built) == 233);
    EN_setpipedata(built, built.get<int>(EN_addlink, "Main", EN_PIPE, "A", "B"), 1000, 200, 100, 0);
    const int pump = built.get<int>(EN_addlink, "P", EN_PUMP, "R", "A");
    CHECK(EN_solveH(built) == 110);
    EN_setheadcurveindex(built, pump, 1);
    EN_settimeparam(built, EN_DURATION, 7200);
    REQUIRE(EN_openH(built) == 0);
    REQUIRE(EN_openH(read) == 0);
    CHECK(built.heads_of_run() == read.heads_of_run());
    CHECK(built.at("A", EN_HEAD) == Approx(40.0));
}

TEST_CASE("toolkit: references follow their elements through additions and deletions") {
    const Opened model{
        lift_model("QUALITY TRACE R\n[CONTROLS]\nLINK P CLOSED AT TIME 9\n[RULES]\nRULE 1\n"
                   "IF NODE R HEAD ABOVE 50\nTHEN PUMP P STATUS IS CLOSED\n[REPORT]\nNODES B R\n")};
    REQUIRE(EN_solveH(model) == 0);
    const double head = model.at("A", EN_HEAD);
    model.get<int>(EN_addnode, "C", EN_JUNCTION);
    model.get<int>(EN_addlink, "Spur", EN_PIPE, "A", "C");
    CHECK(EN_deletenode(model, model.node("B"), EN_CONDITIONAL) == 259);
    CHECK(EN_deletenode(model, model.node("R"), EN_UNCONDITIONAL) == 260);
    CHECK(EN_deletelink(model, model.link("P"), EN_CONDITIONAL) == 261);
    REQUIRE(EN_deletenode(model, model.node("B"), EN_UNCONDITIONAL) == 0);
    CHECK(model.link("P") == 1);
    CHECK(model.at("A", EN_HEAD) == head);
    CHECK(model.at("R", EN_HEAD) == 10.0);
    CHECK(model.get<int>(EN_getresultindex, EN_LINK, 1) == 2);
    CHECK(model.get<int>(EN_getresultindex, EN_NODE, model.node("C")) == 0);
    CHECK(EN_solveQ(model) == 104);

    REQUIRE(EN_saveinpfile(model, model.path("saved.inp").c_str()) == 0);
    const Opened saved{model.folder.read("saved.inp")};
    REQUIRE(saved.code == 0);
    CHECK(EN_solveH(model) < 100);
    for (const Opened* each : {&model, &saved}) {
        int type = 0;
        CHECK(each->get<int>(EN_getqualtype, &type) == each->node("R"));
        CHECK(each->at("R", EN_NODE_INCONTROL) == 1.0);
        CHECK(each->in("P", EN_LINK_INCONTROL) == 1.0);
        CHECK(each->in("Spur", EN_LINK_INCONTROL) == 0.0);
    }
    REQUIRE(EN_deletelink(model, model.link("P"), EN_UNCONDITIONAL) == 0);
    CHECK(model.count(EN_CONTROLCOUNT) + model.count(EN_RULECOUNT) == 0);
}

TEST_CASE("toolkit: a long chain is added and deleted one element at a time") {
    constexpr int length = 20'000;
    const Opened model;
    int failures = 0;
    int index = 0;
    std::string last = "B";
    for (int at = 0; at < length; ++at) {
        const std::string id = "N" + std::to_string(at);
        failures += EN_addnode(model, id.c_str(), EN_JUNCTION, &index);
        failures += EN_addlink(model, id.c_str(), EN_PIPE, last.c_str(), id.c_str(), &index);
        last = id;
    }
    CHECK(model.node("R") == length + 3);
    for (int at = 0; at < length; ++at) {
        failures += EN_deletenode(model, 3, EN_UNCONDITIONAL);
    }
    CHECK(failures == 0);
    CHECK(model.count(EN_LINKCOUNT) == 2);
    REQUIRE(EN_solveH(model) == 0);
    CHECK(model.in("Main", EN_FLOW) == Approx(20.0));
}

TEST_CASE("toolkit: patterns and curves keep their users") {
    const Opened model{lift_model("PATTERN Use\n")};
    EN_setpatternid(model, 1, "Day");
    EN_addpattern(model, "Use");
    CHECK(model.get<double>(EN_getoption, EN_DEMANDPATTERN) == 1.0);
    model.folder.write("factors.txt", "Factors\n0.25\n\n0.75 night\n");
    REQUIRE(EN_loadpatternfile(model, model.path("factors.txt").c_str(), "Use") == 0);
    CHECK(model.get<double>(EN_getaveragepatternvalue, 2) == 0.5);
    EN_setnodevalue(model, model.node("B"), EN_PATTERN, 2);
    REQUIRE(EN_deletepattern(model, 1) == 0);
    CHECK(model.at("B", EN_PATTERN) == 1.0);
    CHECK(model.get<double>(EN_getoption, EN_DEMANDPATTERN) == 0.0);
    CHECK(model.get<int>(EN_getcurvetype, 1) == EN_PUMP_CURVE);
    REQUIRE(EN_deletecurve(model, 1) == 0);
    CHECK(model.get<int>(EN_getpumptype, model.link("P")) == EN_NOCURVE);
}

TEST_CASE("toolkit: a valve is refused where it cannot work") {
    const Opened model;
    int index = 0;
    model.get<int>(EN_addnode, "C", EN_JUNCTION);
    model.get<int>(EN_addlink, "V", EN_PRV, "A", "B");
    CHECK(EN_addlink(model, "W", EN_PRV, "B", "C", &index) == 220);
    CHECK(EN_addlink(model, "W", EN_FCV, "R", "C", &index) == 219);
    index = model.get<int>(EN_addlink, "W", EN_TCV, "B", "C");
    CHECK(EN_setlinkvalue(model, index, EN_VALVE_TYPE, EN_PSV) == 220);
    CHECK(EN_setlinktype(model, &index, EN_FCV, EN_UNCONDITIONAL) == 220);
    CHECK(model.get<int>(EN_getlinktype, model.link("W")) == EN_TCV);
}

TEST_CASE("toolkit: other units describe the same network") {
    const Opened model;
    REQUIRE(EN_setflowunits(model, EN_CFS) == 0);
    REQUIRE(EN_solveH(model) == 0);
    CHECK(model.at("A", EN_HEAD) == Approx(40.0 / 0.3048));
    CHECK(model.at("A", EN_PRESSURE) == Approx(40.0));
    CHECK(model.in("Main", EN_DIAMETER) == Approx(200.0 / 25.4));
}

TEST_CASE("toolkit: a faulty rule or report option changes nothing") {
    const Opened model;
    std::string rule = "RULE 1\nIF SYSTEM TIME >= 1\nTHEN PIPE Nowhere STATUS IS CLOSED";
    CHECK(EN_addrule(model, rule.data()) == 204);
    rule = "[PIPES]\nX A B 1 1 1";
    CHECK(EN_addrule(model, rule.data()) == 250);
    CHECK(EN_setreport(model, "NODES A Nowhere") == 250);
    CHECK(model.count(EN_RULECOUNT) == 0);
    CHECK(model.count(EN_LINKCOUNT) == 2);
}

TEST_CASE("toolkit: text keeps the bytes of its model's file") {
    const Opened model{lift_model("[JUNCTIONS]\nCa\xF1o 0\n[PIPES]\nX B Ca\xF1o 1 100 100\n")};
    std::array<char, EN_MAXID + 1> id{};
    REQUIRE(EN_getnodeid(model, model.node("Ca\xF1o"), id.data()) == 0);
    CHECK(std::string{id.data()} == "Ca\xF1o");
}

TEST_CASE("toolkit: bad handles, indices, pointers and numbers give codes") {
    const Opened model;
    double value = 1.0;
    int index = 0;
    CHECK(EN_getnodevalue(nullptr, 1, EN_HEAD, &value) == 102);
    CHECK(value == 0.0);
    CHECK(EN_getnodevalue(model, 4, EN_HEAD, &value) == 203);
    CHECK(EN_getnodevalue(model, 1, EN_HEAD, nullptr) == 251);
    CHECK(EN_getnodevalues(model, EN_HEAD, nullptr) == 251);
    CHECK(EN_getnodeid(model, 1, nullptr) == 251);
    CHECK(EN_addnode(model, nullptr, EN_JUNCTION, &index) == 251);
    CHECK(EN_setlinknodes(model, 1, 0, 1) == 203);
    CHECK(EN_setlinkvalue(model, 1, EN_DIAMETER, std::nan("")) == 202);
    CHECK(EN_runH(model, nullptr) == 251);
    CHECK(EN_open(model, nullptr, "", "") == 251);
    REQUIRE(EN_close(model) == 0);
    CHECK(EN_deleterule(model, 1) == 102);
    CHECK(EN_solveH(model) == 102);
    std::array<char, 10> message{};
    CHECK(EN_geterror(102, message.data(), message.size()) == 0);
    CHECK(std::string{message.data()} == "Error 102");
}

TEST_CASE("toolkit: a model with errors opens only on request") {
    const Opened model{lift_model("[PIPES]\nX B Nowhere 1 100 100\n")};
    CHECK(model.code == 200);
    CHECK(contains(model.folder.read("model.rpt"), "Error 203"));
    CHECK(EN_solveH(model) == 102);
    const std::string file = model.path("model.inp");
    CHECK(EN_open(model, file.c_str(), file.c_str(), "") == 301);
    CHECK(model.open(model.path("absent.inp")) == 302);
    CHECK(EN_openX(model, file.c_str(), model.path("model.rpt").c_str(), "") == 200);
    CHECK(model.count(EN_LINKCOUNT) == 2);
    CHECK(EN_solveH(model) == 0);
    CHECK(Opened{lift_model("[RESERVOIRS]\n" + std::string(32, 'x') + " 1\n")}.code == 200);
}

TEST_CASE("toolkit: the older functions work on one shared project") {
    const Opened files;
    REQUIRE(ENopen(files.path("model.inp").c_str(), files.path("old.rpt").c_str(), "") == 0);
    std::array factors{0.5F};
    CHECK(ENsetpattern(1, factors.data(), 1) == 0);
    CHECK(ENsolveH() == 0);
    std::array<float, 3> heads{};
    CHECK(ENgetnodevalues(EN_HEAD, heads.data()) == 0);
    CHECK(heads[0] == Approx(10.0 + 40.0 - 10.0 * 10.0 / 40.0));
    float flow = 0.0F;
    CHECK(ENgetlinkvalue(1, EN_FLOW, &flow) == 0);
    CHECK(flow == Approx(10.0));
    CHECK(ENgetlinkvalue(1, EN_FLOW, nullptr) == 251);
    CHECK(ENclose() == 0);
}

}  // namespace caudal
