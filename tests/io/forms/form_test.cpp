#include "io/forms/form.hpp"

#include <doctest/doctest.h>
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "engine/surge/devices/list.hpp"
#include "io/forms/list.hpp"
#include "io/screen/diagnostics.hpp"
#include "io/text/text_file.hpp"
#include "tests/support/models.hpp"
#include "tests/support/scratch_folder.hpp"

namespace caudal::forms {
namespace {

constexpr std::string_view lift =
    "[JUNCTIONS]\nOut 0\nYard 0\nTap 5 5\n[RESERVOIRS]\nSump 3\nTop 40\n[PIPES]\n"
    "Low Yard Tap 400 300 130\nHigh Tap Top 400 300 130\n[PUMPS]\nDuty Sump Out HEAD C\n"
    "Spare Sump Out HEAD C\n[VALVES]\nGate Out Yard 300 TCV 0.5\n[CURVES]\nC 15 40\n"
    "[TIMES]\nDuration 1\n[OPTIONS]\nUnits LPS\n";
/// 100 L/s in 1,000 m of 500 mm, with no friction. At 1,000 m/s, a V / g is 51.9 m.
constexpr std::string_view gravity_main =
    "[JUNCTIONS]\nJ 0 100\n[RESERVOIRS]\nR 100\n[PIPES]\nP R J 1000 500 1e6\n[OPTIONS]\nUnits "
    "LPS\n";

Answers with(Answers answers, const Answers& more) {
    for (const auto& [key, value] : more) {
        answers[key] = value;
    }
    return answers;
}

Answers pipe_answers() {
    return {{"pipes.material", "given"},
            {"pipes.wave_speed", "1000"},
            {"pipes.rating", "16 bar"},
            {"pipes.min_pressure", "0"}};
}

Answers slam_answers() {
    return with(pipe_answers(), {{"event.kind", "outlet"},
                                 {"event.outlet", "J"},
                                 {"event.closure", "0,5"},
                                 {"event.type", "linear"}});
}

/// A model and its side files in a folder, which is the current one meanwhile.
class FormFolder {
public:
    explicit FormFolder(std::string_view model) : network_{model_of(model)} {
        folder_.write("my model.inp", model);
        request.model = {"my model.inp", &network_};
        std::filesystem::current_path(folder_ / ".");
    }
    ~FormFolder() {
        std::error_code error;
        std::filesystem::current_path(before_, error);
    }

    void add(const std::string& name, std::string_view text) {
        folder_.write(name, text);
        request.other_files.push_back(name);
    }
    void add_example(const std::string& path) {
        add(path.substr(path.rfind('/') + 1),
            read_bytes(std::filesystem::path{CAUDAL_SOURCE_DIR} / "networks" / path, 1 << 20));
    }

    const Form& fill(std::string_view study, Answers answers) {
        kind_ = studies::study_named(study);
        request.answers = std::move(answers);
        return form = fill_form(*kind_, request);
    }
    [[nodiscard]] const Field& field(std::string_view key) const {
        const std::vector<const Field*> all = form.fields();
        const auto found = std::ranges::find(all, key, &Field::key);
        REQUIRE_MESSAGE(found != all.end(), key);
        return **found;
    }

    studies::StudyResult run() {
        for (const Field* each : form.fields()) {
            CHECK_MESSAGE(each->fault.empty(), each->key);
        }
        if (!has_frames) {
            form.arguments.values.erase("--frames");
        }
        if (form.is_text_new) {
            folder_.write(form.file, form.text);
        }
        studies::Monitor monitor;
        return run_study(*kind_, {form.arguments}, monitor);
    }

    /// Every field must be answered and must reach the study, so that none can drift from its key.
    void run_in_full(std::string_view study, const Answers& answers,
                     const std::set<std::string>& left_out = {}) {
        fill(study, with({{"heading.title", "T"},
                          {"heading.project", "P"},
                          {"heading.author", "A"},
                          {"files.csv-style", "excel-es"},
                          {"files.geojson", "true"}},
                         answers));
        INFO(form.text);
        for (const Field* each : form.fields()) {
            CHECK_MESSAGE(each->value.empty() == left_out.contains(each->key), each->key);
            const bool is_written = !each->lines.empty() || each->key == "run.duration";
            CHECK_MESSAGE((is_written || each->value.empty() || each->kind != Field::Kind::number),
                          each->key);
        }
        const studies::StudyResult result = run();
        CHECK_MESSAGE(result.has_results, screen::list_diagnostics(result.document.diagnostics));
    }

    FormRequest request;
    Form form;
    bool has_frames = false;  ///< They take most of a small study's time.

private:
    std::filesystem::path before_ = std::filesystem::current_path();
    ScratchFolder folder_;
    Network network_;
    const studies::StudyKind* kind_ = nullptr;
};

double fact_of(const studies::StudyResult& result, std::string_view key) {
    const auto& facts = result.document.facts;
    const auto found = std::ranges::find_if(
        facts, [key](const report::Fact& fact) { return fact.what.key.csv == key; });
    REQUIRE(found != facts.end());
    return std::get<double>(found->value);
}

}  // namespace

TEST_CASE("forms: a closure's verdict turns on Joukowsky's rise") {
    FormFolder folder{gravity_main};
    folder.fill("surge", with(slam_answers(), {{"pipes.rating", "160"}}));
    CHECK(folder.form.text.substr(folder.form.text.find('\n') + 1) ==
          "model = \"my model.inp\"\n\n[[event]]\noutlet = \"J\"\n"
          "opening = [[0, 1.0], [\"0,5 s\", 0.0]]\ntype = \"linear\"\n\n[defaults]\n"
          "wave_speed = \"1000 m/s\"\nrating = \"160 m\"\nmin_pressure = \"0 m\"\n");
    folder.has_frames = true;
    const studies::StudyResult result = folder.run();
    folder.has_frames = false;
    CHECK(result.document.verdict.key == "pass");
    CHECK(std::abs(fact_of(result, "margin") - (160.0 - 151.93)) < 0.2);
    CHECK(std::filesystem::exists("my model-surge-tables/wave.csv"));

    folder.fill("surge", with(slam_answers(), {{"pipes.rating", "150"}}));
    CHECK(folder.run().document.verdict.key == "fail");
}

TEST_CASE("forms: no number is supplied, and nothing that a surge's verdict rests on is optional") {
    FormFolder folder{gravity_main};
    for (const studies::StudyKind& kind : studies::all_studies()) {
        for (const Field* field : folder.fill(kind.name, {}).fields()) {
            CHECK((field->kind != Field::Kind::number || field->value.empty()));
        }
    }
    CHECK(folder.fill("surge", slam_answers()).is_complete);
    for (const auto& answer : slam_answers()) {
        CHECK_FALSE(folder.fill("surge", with(slam_answers(), {{answer.first, " "}})).is_complete);
        CHECK_FALSE(folder.field(answer.first).fault.empty());
    }
}

TEST_CASE("forms: a fault points to its field") {
    FormFolder folder{gravity_main};
    folder.fill("surge", with(slam_answers(), {{"pipes.wave_speed", "1,200"},
                                               {"pipes.rating", "3 kg"},
                                               {"event.closure", "1.500 s"},
                                               {"event.outlet", "R"}}));
    for (const char* key : {"pipes.wave_speed", "pipes.rating", "event.closure", "event.outlet"}) {
        CHECK_FALSE(folder.field(key).fault.empty());
    }
    for (const char* key : {"pipes.wave_speed", "pipes.rating", "event.closure"}) {
        folder.fill("surge", with(slam_answers(), {{key, "-1"}}));
        const studies::StudyResult result = folder.run();
        REQUIRE_FALSE(result.has_results);
        CHECK(folder.form.field_of(result.document.diagnostics.back()) == &folder.field(key));
    }
}

TEST_CASE("forms: odd IDs and titles stay text") {
    FormFolder folder{
        "[JUNCTIONS]\nJ\\n'#é 0 100\n[RESERVOIRS]\nR 100\n[PIPES]\nP.1,a] R J\\n'#é 1000 500 1e6\n"
        "[OPTIONS]\nUnits LPS\n"};
    const std::string title = "\"A\"\nduration = '1 s' \\ <b>";
    folder.fill("surge", with(slam_answers(), {{"event.outlet", "J\\n'#é"},
                                               {"heading.title", title},
                                               {"unlike", "7"},
                                               {"unlike.7.pipes", "P.1,a]"},
                                               {"unlike.7.rating", "120"}}));
    const studies::StudyResult result = folder.run();
    CHECK(result.document.title == title);
    CHECK(std::abs(fact_of(result, "margin") - (120.0 - 151.93)) < 0.2);
}

TEST_CASE("forms: a bare number is in the model's units, whichever they are") {
    for (const char* flow :
         {"CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS"}) {
        for (const char* pressure : {"PSI", "KPA", "BAR", "METERS", "FEET"}) {
            const Network network =
                model_of(fmt::format("{}Units {}\nPressure {}\n", gravity_main, flow, pressure));
            const FormRequest request{.model = OpenModel{"m.inp", &network}};
            Interview form{request};
            form.group("g", "");
            form.quantity({"q", ""}, study::Dimension::flow);
            form.quantity({"p", ""}, study::Dimension::pressure);
            const std::vector<Field> fields = form.finish(0).groups.at(0).fields;
            const auto size_of = [](const Field& field, study::Dimension dimension) {
                return study::parse_quantity("1 " + field.unit, dimension).value.value_or(0.0);
            };
            CHECK(size_of(fields[0], study::Dimension::flow) / network.units().flow.size ==
                  doctest::Approx(1.0));
            CHECK(size_of(fields[1], study::Dimension::pressure) / network.units().pressure.size ==
                  doctest::Approx(1.0));
        }
    }
}

TEST_CASE("forms: a pump's trip and a valve's closure run with every answer") {
    FormFolder folder{lift};
    const Answers common = with(pipe_answers(), {{"event.start", "0:30"},
                                                 {"pipes.material", "ductile_iron"},
                                                 {"pipes.wall", "6,3"},
                                                 {"pipes.restraint", "anchored"},
                                                 {"unlike", "1"},
                                                 {"unlike.1.pipes", "Low, High"},
                                                 {"unlike.1.wave_speed", "400"},
                                                 {"unlike.1.rating", "45"}});
    const Answers trip = with(common, {{"event.link", "Duty"},
                                       {"event.pumps", "all"},
                                       {"event.inertia", "0.5"},
                                       {"event.rated_speed", "1450"}});
    folder.run_in_full("surge", trip, {"device.kind"});
    CHECK(folder.form.text.find("pump = \"all\"") != std::string::npos);
    CHECK_FALSE(folder.fill("surge", with(trip, {{"event.pumps", ""}})).is_complete);
    folder.run_in_full(
        "surge",
        with(common, {{"event.link", "Gate"}, {"event.closure", "1"}, {"event.type", "gate"}}),
        {"device.kind"});
}

TEST_CASE("forms: every key of every device is asked for in words, and is read") {
    FormFolder folder{lift};
    const Answers values{{"bottom", "1"},
                         {"top", "90"},
                         {"level", "20"},
                         {"gas", "40"},
                         {"exponent", "1,3"},
                         {"precharge", "20"},
                         {"low_pressure", "20"},
                         {"set_pressure", "60"},
                         {"full_pressure", "70"},
                         {"volume", "2"},
                         {"discharge_coefficient", "0.6"}};
    for (const surge::DeviceKind* kind : surge::devices::all) {
        const std::string name{kind->name};
        Answers answers =
            with(pipe_answers(), {{"event.link", "Duty"},
                                  {"event.pumps", "one"},
                                  {"device.kind", name},
                                  {name + ".at", is_on_link(kind) ? "Duty" : "Yard"}});
        for (const surge::DeviceKey& key : kind->keys) {
            const auto value = values.find(key.name);
            answers[name + '.' + std::string{key.name}] =
                value != values.end() ? value->second : "2";
        }
        for (const surge::DeviceKey& key : kind->keys) {
            const std::string_view owner = key.goes_with == "diameter" ? key.goes_with
                                           : key.is_alternative()      ? key.name
                                                                       : "";
            const Answers given{{name + ".given", std::string{owner}}};
            folder.fill("surge", owner.empty() ? answers : with(answers, given));
            const Field& field = folder.field(name + '.' + std::string{key.name});
            CHECK(field.label != key.name);
            CHECK_FALSE(field.lines.empty());
            if (key.is_alternative() || &key == &kind->keys.front()) {
                // The study is read in full before this makes it stop.
                folder.form.text.insert(0, "time_step = \"never\"\n");
                const Diagnostics faults = folder.run().document.diagnostics;
                CHECK_MESSAGE(faults.size() == 1, screen::list_diagnostics(faults));
            }
        }
    }
}

TEST_CASE("forms: a valve is chosen with every answer") {
    FormFolder folder{lift};
    folder.add_example("valves.csv");
    folder.run_in_full("valve",
                       with(pipe_answers(), {{"position.at", "Duty"},
                                             {"position.service", "check"},
                                             {"position.catalogue", "valves.csv"},
                                             {"position.max_loss", "0,001"},
                                             {"position.inertia", "0.5"},
                                             {"position.rated_speed", "1450"}}),
                       {"device.kind"});
}

TEST_CASE("forms: the studies of supply run with every answer") {
    FormFolder folder{std::string{lift} + "[EMITTERS]\nYard 0.5\n"};
    folder.run_in_full("pump", {{"site.altitude", "1500"},
                                {"site.start", "1"},
                                {"pumps", "1"},
                                {"pumps.1.pump", "Duty"},
                                {"pumps.1.npsh_required", "3"},
                                {"pumps.1.motor", "11"},
                                {"pumps.1.rated_flow", "15"}});
    folder.run_in_full("source-head", {{"source.source", "Top"},
                                       {"source.node_pressure", "15"},
                                       {"source.start", "0"},
                                       {"sprinklers.sprinkler_pressure", "5"},
                                       {"sprinklers.density", "4,1"},
                                       {"sprinklers.coverage", "12"},
                                       {"sprinklers.duration", "60"},
                                       {"sprinklers.reserve", "50"},
                                       {"areas", "1"},
                                       {"areas.1.name", "Far"},
                                       {"areas.1.sprinklers", "Yard"},
                                       {"areas.1.hoses", "Tap"}});
    folder.run_in_full("fireflow", {{"fire.flow", "16"},
                                    {"fire.pressure", "14"},
                                    {"fire.hydrants", "Tap; Yard"},
                                    {"fire.start", "1"}});
}

TEST_CASE("forms: the studies of a whole run do so with every answer") {
    FormFolder folder{lift};
    folder.add("rows.csv", "name,demand_multiplier\nmore,1.1\n");
    folder.run_in_full("run", {{"run.duration", "2"}, {"run.rpt", "true"}, {"files.csv", "true"}});
    folder.run_in_full("doctor", {{"run.duration", "2"}});
    for (const char* kind : {"pipes", "pumps", "growth", "csv"}) {
        std::filesystem::remove_all("my model-batch-tables");
        folder.run_in_full("batch", {{"batch.kind", kind},
                                     {"batch.duration", "1"},
                                     {"batch.required_pressure", "15"},
                                     {"batch.csv", "rows.csv"},
                                     {"growth", "1"},
                                     {"growth.1.name", "More"},
                                     {"growth.1.demand_multiplier", "1,2"}});
    }
}

TEST_CASE("forms: a design is made and checked with every answer") {
    FormFolder folder{
        std::string{lift} +
        "[JUNCTIONS]\nA 0\nB 0\n[PIPES]\nFeed Top A 90 150 130\nLane A B 90 150 130\n"};
    folder.add_example("village/pipes.csv");
    folder.run_in_full("check", {{"rules.profile", "anda-2014"},
                                 {"design.years", "20"},
                                 {"design.population", "900"},
                                 {"design.material", "pvc"},
                                 {"design.rating", "160 psi"},
                                 {"design.cover", "1,2"},
                                 {"design.hydrants", "Tap"},
                                 {"design.flow", "12"}});
    const Answers flows{{"demand.people", "864"},   {"demand.standard", "anda"},
                        {"demand.per_head", "160"}, {"demand.losses", "20"},
                        {"demand.k1", "1,3"},       {"demand.k2", "2"},
                        {"demand.fire", "12"}};
    folder.run_in_full("design", with(flows, {{"demand.share", "true"}}));
    CHECK(std::filesystem::exists("my model-design-designed.inp"));
    const Answers sizes{{"task.kind", "pipes"},
                        {"sizing.min_pressure", "10"},
                        {"sizing.max_velocity", "3"},
                        {"sizing.keep", "Low"},
                        {"sizes", "1"},
                        {"sizes.1.diameter", "200"},
                        {"sizes.1.cost_per_metre", "40,5"}};
    folder.run_in_full("design", sizes, {"sizing.catalogue"});
    folder.run_in_full("design", with(sizes, {{"sizing.catalogue", "pipes.csv"}}));

    folder.request.model.reset();
    CHECK_FALSE(folder.fill("design", sizes).is_complete);
    folder.fill("design", flows);
    CHECK(fact_of(folder.run(), "mean_flow") ==
          doctest::Approx(864 * 160 / 0.8 / 86400).epsilon(1e-4));
}

TEST_CASE("forms: a sewer is designed, and its SWMM model read, with every answer") {
    FormFolder folder{lift};
    folder.request.model.reset();
    folder.add("m.csv", "id,ground (m),invert (m)\nA,101,99\nB,100,95\n");
    folder.add("r.csv",
               "id,from,to,length (m),diameter (mm),area (ha),population,runoff_coefficient\n"
               "R,A,B,80,200,0.5,2000,0.5\n");
    folder.add_example("sewer/pipes.csv");
    folder.run_in_full("sewer", {{"sewer.manholes", "m.csv"},
                                 {"sewer.reaches", "r.csv"},
                                 {"sewer.n", "0,010"},
                                 {"sewer.material", "pvc"},
                                 {"sewer.profile", "emcali-ra-007"},
                                 {"sewage.intensity", "50"},
                                 {"sewage.method", "emcali"},
                                 {"sewage.water_use", "140"},
                                 {"sewage.infiltration", "0,2"},
                                 {"choose.catalogue", "pipes.csv"},
                                 {"choose.excavation_price", "18"},
                                 {"choose.manhole_price", "350"},
                                 {"export.swmm", "true"}});
    folder.request.other_files.emplace_back("sewer-swmm.inp");
    folder.run_in_full("sewer",
                       {{"sewer.source", "swmm"},
                        {"sewer.model", "sewer-swmm.inp"},
                        {"sewer.material", "pvc"},
                        {"sewage.method", "none"}},
                       {"sewer.profile", "sewage.intensity"});
}

TEST_CASE("forms: a user's own study runs on the open model only if it names it") {
    FormFolder folder{gravity_main};
    const auto fill = [&](const std::string& first_line) {
        folder.request.own_study = {"own.toml", "# Caf\xE9\r\n" + first_line + "title = 'T'\r\n"};
        return folder.fill("fireflow", {});
    };
    const std::string renamed = "# Café\r\nmodel = \"my model.inp\"\r\ntitle = 'T'";
    CHECK(fill("model = 'my model.inp'\r\n").is_complete);
    CHECK_FALSE(folder.form.is_text_new);
    CHECK(folder.form.notice.empty());

    CHECK(fill("model = 'C:\\work\\My Model.net'\r\n").text.starts_with(renamed));
    CHECK(folder.run().has_results);

    CHECK(fill("model = 'other.inp'\r\n").text_for_open_model.value_or("").starts_with(renamed));
    CHECK_FALSE(folder.form.is_text_new);
    CHECK(folder.form.notice.find("other.inp") != std::string::npos);
    CHECK(
        fill("").text_for_open_model.value_or("").starts_with("model = \"my model.inp\"\n# Café"));
}

TEST_CASE("forms: a study with no form of its own is run from its text") {
    for (const FormKind& each : all_forms({})) {
        CHECK(studies::study_named(each.study) != nullptr);
    }
    FormFolder folder{gravity_main};
    studies::StudyKind novel = *studies::study_named("fireflow");
    novel.name = "novel";
    CHECK(words_of(novel, {}).title == "novel");
    const Form form = fill_form(novel, folder.request);
    REQUIRE(form.is_complete);
    folder.add(form.file, form.text + "fireflow.flow = '5 L/s'\n");
    studies::Monitor monitor;
    CHECK(run_study(novel, {form.arguments}, monitor).document.verdict.key == "pass");
    CHECK(std::filesystem::exists("my model-novel.html"));
}

}  // namespace caudal::forms
