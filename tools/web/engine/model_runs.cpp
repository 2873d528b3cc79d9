#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "io/edit/revision.hpp"
#include "io/series/series_files.hpp"
#include "io/text/encoding.hpp"
#include "tools/web/engine/model_session.hpp"

namespace caudal::web::model {
namespace {

/// The page holds these results, and those of the run before.
constexpr std::uint64_t most_result_bytes = 256'000'000;

studies::Inputs inputs_for(const Json& arguments) {
    studies::Inputs inputs;
    inputs.arguments.values = {{"MODEL", arguments.at("file").get<std::string>()},
                               {"--lang", std::string{language_of(arguments).code()}}};
    if (const auto encoding = encoding_of(arguments)) {
        inputs.arguments.values["--encoding"] = name_of(*encoding);
    }
    return inputs;
}

Json verdict_of(const studies::StudyResult& result, const Language& say) {
    constexpr std::array tones{"plain", "good", "caution", "bad", "muted"};
    const report::Word word =
        result.has_results
            ? result.document.verdict
            : report::Word{"none", say("There are no results. See the errors"), report::Tone::bad};
    const char* tone = tones.at(static_cast<std::size_t>(word.tone));
    return {{"key", word.key.empty() ? tone : word.key}, {"label", word.label}, {"tone", tone}};
}

const report::Table& table_named(const report::Document& document, std::string_view key) {
    static const report::Table none;
    for (const report::Table* each : document.tables()) {
        if (each->key.json == key) {
            return *each;
        }
    }
    return none;
}

const report::Cell& cell_in(const report::Table& table, const report::Cells& row,
                            std::string_view key) {
    const auto column = std::ranges::find_if(
        table.columns, [key](const report::Column& each) { return each.key.json == key; });
    return row.at(static_cast<std::size_t>(column - table.columns.begin()));
}

/// None for a control or a rule.
std::optional<edit::Scope> scope_of_kind(const std::string& kind) {
    if (kind == "control" || kind == "rule") {
        return std::nullopt;
    }
    if (kind == "pattern" || kind == "curve") {
        return kind == "curve" ? edit::Scope::curve : edit::Scope::pattern;
    }
    return std::ranges::count(edit::node_kinds, kind) > 0 ? edit::Scope::node : edit::Scope::link;
}

Json findings_in(const report::Document& document) {
    Json findings = Json::array();
    const report::Table& found = table_named(document, "findings");
    for (const report::Cells& row : found.rows) {
        const auto text = [&](const char* key) { return text_of(cell_in(found, row, key)); };
        const bool is_note = std::get<report::Word>(cell_in(found, row, "concern")).key == "note";
        Json finding{{"severity", is_note ? "note" : "warning"},
                     {"title", text("kind") + " (" + text("concern") + ')'},
                     {"message", text("reason") + ' ' + text("mend")}};
        if (const auto* line = std::get_if<std::int64_t>(&cell_in(found, row, "line"))) {
            finding["line"] = *line;
        }
        findings.push_back(std::move(finding));
    }
    const report::Table& parts = table_named(document, "elements");
    for (const report::Cells& row : parts.rows) {
        const auto number = std::get<std::int64_t>(cell_in(parts, row, "finding"));
        Json& finding = findings.at(static_cast<std::size_t>(number - 1));
        if (const auto scope = scope_of_kind(text_of(cell_in(parts, row, "type")));
            scope && !finding.contains("element")) {
            finding["element"] = reference_to({*scope, text_of(cell_in(parts, row, "id"))});
        }
    }
    return findings;
}

Json quantities_of(const std::vector<series::Series>& all, const Language& say) {
    Json quantities = Json::array();
    for (const series::Series& each : all) {
        quantities.push_back({{"scope", is_of_node(each.quantity) ? "node" : "link"},
                              {"name", each.name},
                              {"label", each.label},
                              {"unit", each.unit},
                              {"file", each.file()},
                              {"constant", each.is_constant}});
        if (each.quantity == Quantity::status) {
            for (const auto& [number, word] : series::status_words(say)) {
                quantities.back()["words"][std::to_string(number)] = word;
            }
        }
    }
    return quantities;
}

/// Roughly. A number in text takes three times the room of one in binary.
std::uint64_t period_bytes_of(const std::vector<std::string>& outputs, const Network& network) {
    const std::uint64_t binary = series::period_bytes(network);
    const bool lists_all = network.report.nodes.all || network.report.links.all;
    std::uint64_t bytes = outputs.empty() ? binary : 0;
    for (const std::string& output : outputs) {
        bytes += output == "out"                                     ? binary * 4 / 3
                 : output == "csv" || (output == "rpt" && lists_all) ? binary * 3
                                                                     : 0;
    }
    return bytes;
}

std::vector<std::string> files_at_hand() {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::recursive_directory_iterator{"."}) {
        if (entry.is_regular_file()) {
            names.push_back(entry.path().lexically_relative(".").generic_string());
        }
    }
    return names;
}

/// Moves the tables out of their folder, and lists every file that the run wrote.
Json downloads_of(const std::string& stem, const std::vector<std::string>& given) {
    std::vector<std::string> names = files_at_hand();
    std::erase_if(names,
                  [&](const std::string& name) { return std::ranges::count(given, name) > 0; });
    for (std::string& name : names) {
        if (const std::size_t slash = name.rfind('/'); slash != std::string::npos) {
            const std::string flat = stem + '_' + name.substr(slash + 1);
            std::filesystem::rename(std::exchange(name, flat), flat);
        }
    }
    std::ranges::sort(names);
    return names;
}

Json answer_to_run(const studies::StudyResult& result, const edit::ModelFile& file,
                   const Language& say) {
    Json digest = Json::array();
    for (const report::Note& note : result.document.digest) {
        digest.push_back({{"label", note.label}, {"lines", note.lines}});
    }
    Json answer{{"ending", result.ending == studies::Ending::done        ? "done"
                           : result.ending == studies::Ending::bad_input ? "bad_input"
                                                                         : "failed"},
                {"verdict", verdict_of(result, say)},
                {"digest", std::move(digest)},
                {"diagnostics", diagnostics_of(result.document.diagnostics, file, say)}};
    for (const char* list : {"times", "nodeIds", "linkIds", "quantities", "downloads"}) {
        answer[list] = Json::array();
    }
    return answer;
}

}  // namespace

Json doctor(const Json& arguments, studies::Monitor& monitor) {
    const Language& say = language_of(arguments);
    const edit::SharedFile file = opened_model(arguments).file;
    studies::Inputs inputs = inputs_for(arguments);
    inputs.wanted.json = true;
    studies::StudyResult result =
        run_study(*studies::study_named("doctor"), std::move(inputs), monitor);
    Json findings = findings_in(result.document);
    Diagnostics& warnings = result.document.diagnostics;
    std::erase_if(warnings, [&](const Diagnostic& each) {
        return std::ranges::count(file->diagnostics(), each.message, &Diagnostic::message) > 0;
    });
    for (Json& warning : diagnostics_of(warnings, *file, say)) {
        warning["title"] = say("In the trial run");
        findings.push_back(std::move(warning));
    }
    return {{"verdict", verdict_of(result, say)},
            {"limits", result.document.reasons},
            {"findings", std::move(findings)}};
}

Json run(const Json& arguments, studies::Monitor& monitor) {
    const Language& say = language_of(arguments);
    const edit::SharedFile file = opened_model(arguments).file;
    if (!file->network() || has_errors(file->diagnostics())) {
        return answer_to_run(
            {studies::Ending::bad_input, {.diagnostics = file->diagnostics()}, false}, *file, say);
    }
    const Network& network = *file->network();
    const auto outputs = arguments.value("outputs", std::vector<std::string>{});
    const Seconds step = network.times.effective().report_step;
    const Seconds interval =
        (std::max(arguments.value("record_every", step), step) + step - 1) / step * step;
    if (const auto excess = series::excess_of(network, interval, period_bytes_of(outputs, network),
                                              most_result_bytes, say)) {
        return {{"tooLarge", excess->message}, {"recordEvery", excess->interval}};
    }

    studies::Inputs inputs = inputs_for(arguments);
    auto& values = inputs.arguments.values;
    inputs.wanted.screen = true;
    const std::string stem = file->name().substr(0, file->name().rfind('.'));
    for (const std::string& output : outputs) {
        values["--" + output] = output == "csv" ? "tables" : fmt::format("{}.{}", stem, output);
        values["--checkpoint"] = "none";
        if (interval > step && (output == "csv" || (output != "html" &&
                                                    network.report.statistic == Statistic::none))) {
            values["--record-every"] = std::to_string(interval) + 's';
        }
    }
    const std::vector<series::Series> all = series::series_of(network, say);
    std::optional<series::SeriesFiles> files;
    if (outputs.empty()) {
        inputs.sinks.push_back(&files.emplace(network, all, interval));
    }
    const std::vector<std::string> given = files_at_hand();
    const studies::StudyResult result =
        run_study(*studies::study_named("run"), std::move(inputs), monitor);
    Json answer = answer_to_run(result, *file, say);
    if (!files) {
        answer["downloads"] = downloads_of(stem, given);
    } else if (!files->times().empty()) {
        answer["times"] = files->times();
        answer["nodeIds"] = ids_of(network.nodes);
        answer["linkIds"] = ids_of(network.links);
        answer["quantities"] = quantities_of(all, say);
    }
    return answer;
}

}  // namespace caudal::web::model
