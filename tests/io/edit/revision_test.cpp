#include "io/edit/revision.hpp"

#include <doctest/doctest.h>

#include "io/series/series_files.hpp"
#include "io/svg/places.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"
#include "tests/support/busy_model.hpp"
#include "tests/support/random_edits.hpp"

namespace caudal::edit {
namespace {

constexpr std::string_view hamlet = R"(; Drawn by Peña
[TITLE]
Hamlet

[JUNCTIONS]
;ID	Elev	Demand
 A	10.00	1.50	day	;by the school
 B	12.0	9
 C	1.4e1

[RESERVOIRS]
 R	60

[PIPES]
 a	R	A	1000.0	200	120	0	Open	;
 b	A	B	500	150.00	110	2.0
 c	B	C	250	100	100	Closed

[VENDOR]
keep   this

[DEMANDS]
 B	2.00	day

[EMITTERS]
 C	0

[STATUS]
 b	Open

[PATTERNS]
;Weekdays
 day	0.50	1.00	1.50	1.00
 day	0.80

[CONTROLS]
; At night
Link b closed at clocktime 10 PM

[RULES]
RULE one
IF NODE A PRESSURE > 45.0
THEN PIPE c STATUS IS OPEN

[TIMES]
 Duration	24 hours

[OPTIONS]
 Units	LPS

[COORDINATES]
 R	0.00	0.00
 A	100.00	0.00
 B	100.00	50.00
 C	0.00	50.00

[END]
)";

using Replacements = std::vector<std::pair<std::string_view, std::string_view>>;

std::string hamlet_with(const Replacements& replacements) {
    std::string text{hamlet};
    for (const auto& [old, now] : replacements) {
        REQUIRE(text.find(old) != std::string::npos);
        text.replace(text.find(old), old.size(), now);
    }
    return text;
}

Revision revision_of(std::string_view bytes) {
    return {open_file(std::string{bytes}, "m.inp").file, {}};
}

std::string after_setting(const Subject& subject, std::string_view field, std::string_view text,
                          std::string_view bytes = hamlet) {
    Revision revision = revision_of(bytes);
    revision.set(subject, field, text);
    return revision.finish()->bytes();
}

Subject the_node(std::string id) {
    return {Scope::node, std::move(id)};
}

Subject the_link(std::string id) {
    return {Scope::link, std::move(id)};
}

TEST_CASE("an edit changes only the words that it must") {
    CHECK(after_setting(the_link("b"), "length", "512,5") == hamlet_with({{"500", "512.5"}}));
    CHECK(after_setting(the_link("b"), "diameter", "150.0") == hamlet);
    CHECK(after_setting(the_node("A"), "elevation", "11") == hamlet_with({{"10.00", "11"}}));
    CHECK(after_setting(the_node("A"), "description", "x; y") ==
          hamlet_with({{"by the school", "x; y"}}));
    CHECK(after_setting(the_node("C"), "demand", "3") == hamlet_with({{"1.4e1", "1.4e1\t3"}}));
    CHECK(after_setting({}, "duration", "2d") == hamlet_with({{"24 hours", "48:00:00"}}));
    CHECK(after_setting({}, "friction", "D-W") == hamlet_with({{"LPS\n", "LPS\nHEADLOSS D-W\n"}}));

    Revision revision = revision_of(hamlet);
    revision.set_pattern("day", {"0.5", "1", "1,25", "1", "0.8"});
    CHECK(revision.finish()->bytes() == hamlet_with({{"1.00\t1.50", "1.00\t1.25"}}));
}

TEST_CASE("an edit reaches the row that overrides another") {
    CHECK(after_setting(the_node("B"), "demand", "4") == hamlet_with({{"2.00\tday", "4\tday"}}));
    CHECK(after_setting(the_link("b"), "status", "closed") ==
          hamlet_with({{"2.0\n c", "2.0\tCLOSED\n c"}, {" b\tOpen\n", ""}}));
    CHECK(after_setting(the_link("c"), "minor_loss", "3") ==
          hamlet_with({{"100\tClosed", "100\t3\tCLOSED"}}));
}

TEST_CASE("a row that cannot be changed in place costs its section or its file, and that is said") {
    Revision range = revision_of(
        "[JUNCTIONS]\n1 0\n2 0\n[RESERVOIRS]\n3 9\n[PIPES]\np 3 1\nq 1 2\n[QUALITY]\n1 3 0.5\n");
    range.set(the_node("2"), "initial_quality", "0");
    const SharedFile file = range.finish();
    CHECK(file->text_of(inp::Section::quality) == "1             0.5\n3             0.5");
    CHECK(file->text_of(inp::Section::pipes) == "p 3 1\nq 1 2");
    CHECK(range.notices().at(0) == "All the rows of [QUALITY] had to be written anew.");

    Revision older = revision_of(hamlet_with({{"[DEMANDS]\n", "[DEMANDS]\nMULTIPLY 2\n"}}));
    older.set({}, "demand_multiplier", "3");
    CHECK(older.finish()->network()->hydraulics.demand_multiplier == 3.0);
    CHECK(older.finish()->bytes().find("keep   this") != std::string::npos);
    CHECK(older.notices().at(0).starts_with("The whole file"));
}

TEST_CASE("a new ID stands wherever the old one did") {
    CHECK(after_setting(the_node("C"), "id", "End") == hamlet_with({{" C\t1.4", " End\t1.4"},
                                                                    {"B\tC", "B\tEnd"},
                                                                    {" C\t0\n", " End\t0\n"},
                                                                    {" C\t0.00", " End\t0.00"}}));
    CHECK(after_setting(the_link("b"), "id", "z") ==
          hamlet_with({{" b\tA", " z\tA"}, {" b\tOpen", " z\tOpen"}, {"Link b", "Link z"}}));
}

TEST_CASE("an edit keeps the encoding, the mark, the line ends and the padding") {
    const auto with_returns = [](std::string_view text) {
        std::string dos;
        for (const char c : text) {
            dos += c == '\n' ? "\r\n" : std::string(1, c);
        }
        return dos;
    };
    const std::string before = with_returns(hamlet);
    const std::string after = with_returns(hamlet_with({{"by the school", "año"}}));
    const auto check = [&](const std::string& mark, TextEncoding encoding, const std::string& end) {
        CHECK(after_setting(the_node("A"), "description", "año",
                            mark + encode(before, encoding) + end) ==
              mark + encode(after, encoding) + end);
    };
    check("\xEF\xBB\xBF", TextEncoding::utf8, "");
    check("", TextEncoding::windows1252, "\x1A");
    check("\xFF\xFE", TextEncoding::utf16le, "");
    check("", TextEncoding::utf16be, "");
    CHECK_THROWS_WITH(
        after_setting(the_node("A"), "description", "Ω", encode(before, TextEncoding::windows1252)),
        doctest::Contains("lacks a character"));
}

TEST_CASE("a deletion says what it takes with it") {
    Revision revision = revision_of(hamlet);
    revision.remove(the_node("C"));
    CHECK(revision.finish()->bytes() ==
          hamlet_with({{" C\t1.4e1\n", ""},
                       {" c\tB\tC\t250\t100\t100\tClosed\n", ""},
                       {" C\t0\n", ""},
                       {"RULE one\nIF NODE A PRESSURE > 45.0\nTHEN PIPE c STATUS IS OPEN\n", ""},
                       {" C\t0.00\t50.00\n", ""}}));
    revision.remove(the_link("b"));
    revision.remove({Scope::pattern, "day"});
    CHECK(revision.notices() ==
          std::vector<std::string>{
              "Junction C was deleted with 1 link: c.",
              "Junction C was deleted with 1 whole rule: one.",
              "Pipe b was deleted with 1 control.",
              "Pattern day was in use. What used it in [JUNCTIONS], [DEMANDS] is now without it."});
}

TEST_CASE("a split shares out a pipe's length, and counts its minor loss once") {
    Revision revision = revision_of(hamlet);
    revision.split("b", Point{103.0, 10.0});
    const SharedFile file = revision.finish();
    const Network& network = *file->network();
    const Node& middle = network.nodes[index_of(network, revision.added().at(0), {})];
    const Pipe& first = *network.links[1].pipe();
    const Pipe& second = *network.links[index_of(network, revision.added().at(1), {})].pipe();
    CHECK(middle.position == Point{100.0, 10.0});
    CHECK(middle.elevation == doctest::Approx(10.4));
    CHECK(first.length == 100.0);
    CHECK(second.length == 400.0);
    CHECK(first.minor_loss + second.minor_loss == 2.0);
}

TEST_CASE("a bad value is refused with its cause") {
    const auto refusal = [](const Subject& subject, std::string_view field, std::string_view text) {
        try {
            after_setting(subject, field, text);
        } catch (const std::runtime_error& error) {
            return std::string{error.what()};
        }
        return std::string{};
    };
    CHECK(refusal(the_link("a"), "length", "-1") == "Length: the value must be above zero");
    CHECK(refusal(the_link("a"), "length", "ten") == "Length: value \"ten\" is not a number");
    CHECK(refusal(the_link("a"), "id", "b") == "the ID b is already in use");
    CHECK(refusal(the_link("b"), "check_valve", "YES").ends_with("cannot be controlled"));
    CHECK(refusal(the_link("a"), "length", "1,000") != "");
    CHECK(refusal(the_link("a"), "id", "a;b") != "");
    CHECK(refusal({}, "required_pressure", "0.01") != "");
    CHECK(refusal({}, "title", "[PIPES]") != "");
}

TEST_CASE("the text of the controls is replaced, or refused by its own line") {
    Revision revision = revision_of(hamlet);
    const std::string text = revision.finish()->text_of(inp::Section::controls);
    CHECK(text == "; At night\nLink b closed at clocktime 10 PM");
    CHECK_THROWS_WITH(revision.set_text(inp::Section::controls, text + "\nLINK q OPEN AT TIME 1"),
                      doctest::Contains("Line 3: "));
    CHECK_THROWS_AS(revision.set_text(inp::Section::controls, "shut it at night"), Refusal);
    revision.set_text(inp::Section::controls, text + "\nLINK b OPEN AT TIME 1");
    CHECK(revision.finish()->bytes() == hamlet_with({{"PM\n", "PM\nLINK b OPEN AT TIME 1\n"}}));
}

TEST_CASE("a row that cannot be read is mended before any other edit") {
    Revision revision = revision_of(hamlet_with({{"R\t60", "R\t6o"}}));
    CHECK_THROWS_WITH(revision.move("A", {}), doctest::Contains("Mend line 12 "));
    revision.replace_line(12, " R\t60");
    CHECK(revision.finish()->bytes() == hamlet);
}

TEST_CASE("a model is drawn from nothing") {
    Revision revision{empty_model("new.inp", FlowUnit::lps), {}};
    revision.add_node("junction", {5.0, 5.0});
    CHECK(svg::places_of(*revision.finish()->network()).at(0) == Point{5.0, 5.0});
    revision.add_node("reservoir", {0.0, 0.0});
    revision.add_link("pump", "R1", "J1");
    CHECK(has_errors(revision.finish()->diagnostics()));
    revision.set_curve("", {{"10", "30"}}, CurveKind::pump);
    revision.set(the_link("PU1"), "head_curve", "CUR1");
    const SharedFile file = revision.finish();
    CHECK(file->diagnostics().empty());
    CHECK(revision.notices().empty());
    // EPANET reads a link only after its nodes.
    CHECK(file->bytes().find("[RESERVOIRS]") < file->bytes().find("[PUMPS]"));
}

TEST_CASE("moving a node of a model with no coordinates leaves the others where they are drawn") {
    Revision revision = revision_of(busy_model);
    const std::vector<Point> before = svg::places_of(*revision.finish()->network());
    revision.move("A", {7.0, 7.0});
    const std::vector<Point> after = svg::places_of(*revision.finish()->network());
    CHECK(after[0] == Point{7.0, 7.0});
    for (std::size_t node = 1; node < before.size(); ++node) {
        CHECK(after[node].x == doctest::Approx(before[node].x));
        CHECK(after[node].y == doctest::Approx(before[node].y));
    }
}

TEST_CASE("random edits are read back as typed, and never cost a section its layout") {
    const std::string every_section =
        read_bytes(CAUDAL_SOURCE_DIR "/tests/data/every_section.inp", 1'000'000);
    int made = 0;
    for (unsigned seed = 0; seed < 18; ++seed) {
        RandomEdits edits{seed};
        const std::array<std::string_view, 3> models{hamlet, busy_model, every_section};
        SharedFile file = open_file(std::string{models.at(seed % 3)}, "m.inp").file;
        for (int turn = 0; turn < 12 && !file->network()->links.empty(); ++turn) {
            Revision revision{file, {}};
            std::string what;
            try {
                what = edits.make(revision, *file->network());
                file = revision.finish();
            } catch (const std::runtime_error& refusal) {
                CHECK(std::string{refusal.what()} != "a model's file cannot hold that value");
                continue;
            }
            INFO(seed, ": ", what);
            ++made;
            for (const std::string& notice : revision.notices()) {
                CHECK(notice.find("anew") == std::string::npos);
            }
            if (const RandomEdits::Setting& set = edits.setting; set.field != nullptr) {
                const Network& network = *file->network();
                CHECK(set.field->get(network, index_of(network, set.subject, {})) == set.text);
            }
        }
    }
    CHECK(made > 120);
}

TEST_CASE("results that are too large are given the shortest interval at which they fit") {
    Network network;
    network.times.duration = 24 * hour;
    CHECK(!series::excess_of(network, hour, 100, 2500, {}));
    CHECK(series::excess_of(network, hour, 100, 2499, {}).value().interval == 2 * hour);
    CHECK(series::excess_of(network, hour, 100, 1200, {}).value().interval == 3 * hour);
}

}  // namespace
}  // namespace caudal::edit
