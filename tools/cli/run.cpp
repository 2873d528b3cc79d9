#include "engine/run/run.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "io/csv/writer.hpp"
#include "io/json/run_summary.hpp"
#include "io/out/writer.hpp"
#include "io/rpt/writer.hpp"
#include "io/screen/diagnostics.hpp"
#include "io/screen/run_summary.hpp"
#include "io/text/ascii.hpp"
#include "io/text/clock.hpp"
#include "tools/cli/model_input.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {
namespace {

using Sinks = std::vector<std::unique_ptr<ResultSink>>;

constexpr std::size_t max_warning_lines = 20;

std::optional<Seconds> duration_in(const Arguments& arguments) {
    const auto text = arguments.find("--duration");
    if (!text) {
        return std::nullopt;
    }
    const auto time = parse_time(*text);
    if (!time) {
        throw UsageError{
            fmt::format("--duration takes a time such as 365d, 48h or 1:30, not \"{}\"", *text)};
    }
    return std::llround(time->seconds);
}

/// A run uses one thread, which is within any limit.
void check_threads(const Arguments& arguments) {
    const std::string text = arguments.find("--threads").value_or("1");
    if (!std::all_of(text.begin(), text.end(), is_digit) ||
        text.find_first_not_of('0') == std::string::npos) {
        throw UsageError{fmt::format("--threads takes a whole number from 1 up, not \"{}\"", text)};
    }
}

/// "caudal *.inp" must not turn the second model into a report on the first.
void check_output_names(const Arguments& arguments) {
    for (const char* option : {"--rpt", "--out", "--json"}) {
        const std::filesystem::path path = arguments.find(option).value_or("");
        if (equal_ignoring_case(path.extension().string(), ".inp")) {
            throw UsageError{fmt::format("will not write results to {}, which is a model's name",
                                         path.string())};
        }
    }
}

/// Opens every file first, so that a bad path costs no time. Adds to the model's diagnostics.
Sinks open_writers(const Arguments& arguments, Model& model, files::StagedOutputs& outputs) {
    Sinks sinks;
    const Network& network = model.network;
    if (const auto folder = arguments.find("--csv")) {
        sinks.push_back(std::make_unique<csv::Writer>(network, *folder, outputs));
    }
    if (const auto path = arguments.find("--out")) {
        auto writer = std::make_unique<out::Writer>(network, model.file, outputs.open(*path));
        const Diagnostics& notes = writer->notes();
        model.diagnostics.insert(model.diagnostics.end(), notes.begin(), notes.end());
        sinks.push_back(std::move(writer));
    }
    if (const auto path = arguments.find("--rpt")) {
        files::OutputFile& file = outputs.open(*path);
        files::OutputFile* tables =
            rpt::open_tables_file(network, *path, outputs, model.diagnostics);
        sinks.push_back(
            std::make_unique<rpt::Writer>(network, model.file, model.diagnostics, file, tables));
    }
    return sinks;
}

RunSummary run_watched(const Network& network, const Sinks& writers, InterruptWatch& watch,
                       OverviewSink* overview) {
    Progress progress{network.times.duration};
    std::vector<ResultSink*> sinks{&watch, &progress};
    if (overview != nullptr) {
        sinks.push_back(overview);
    }
    for (const auto& writer : writers) {
        sinks.push_back(writer.get());
    }
    return run(network, sinks);
}

Exit simulate(const Arguments& arguments, Model& model) {
    files::StagedOutputs outputs;
    outputs.protect(model.file);
    if (const auto folder = arguments.find("--csv")) {
        outputs.make_folder(*folder);
    }
    const auto json_path = arguments.find("--json");
    files::OutputFile* json_file = json_path ? &outputs.open(*json_path) : nullptr;
    const Sinks writers = open_writers(arguments, model, outputs);
    const bool to_screen = writers.empty() && json_file == nullptr;

    InterruptWatch watch;
    OverviewSink overview{model.network};
    const RunSummary summary = run_watched(model.network, writers, watch,
                                           to_screen || json_file != nullptr ? &overview : nullptr);
    Diagnostics& diagnostics = model.diagnostics;
    diagnostics.insert(diagnostics.end(), summary.diagnostics.begin(), summary.diagnostics.end());
    const RunRecord record{model.file, model.network, summary, overview.overview(), diagnostics};
    if (json_file != nullptr) {
        json_file->write(json::run_summary(record));
    }
    InterruptWatch::check();
    outputs.commit();
    if (to_screen) {
        print(screen::run_summary(record));
    } else {
        print_error(screen::group_diagnostics(diagnostics, max_warning_lines));
    }
    if (!summary.completed) {
        print_error(fmt::format("caudal: the simulation failed at {}{}\n",
                                clock_text(summary.end_time),
                                to_screen ? "" : "; the results up to then were written"));
        return Exit::failed;
    }
    return Exit::done;
}

Exit execute(const Arguments& arguments) {
    const std::optional<Seconds> duration = duration_in(arguments);
    check_threads(arguments);
    check_output_names(arguments);
    std::optional<Model> model = read_model(arguments);
    if (!model) {
        return Exit::bad_input;
    }
    Network& network = model->network;
    network.times.duration = duration.value_or(network.times.duration);
    return simulate(arguments, *model);
}

}  // namespace

Command run_command() {
    return {"run",
            "Simulate a model; with no output option, print a summary",
            {model_parameter(),
             {"--rpt", "FILE", "Write EPANET's text report"},
             {"--out", "FILE", "Write EPANET's binary results"},
             {"--csv", "DIR", "Write tables of nodes, links and pumps"},
             {"--json", "FILE", "Write a summary for programs"},
             {"--duration", "TIME", "In place of the model's: 365d, 48h, 1:30"},
             {"--threads", "N", "The most threads to use"},
             pump_curves_parameter(),
             encoding_parameter()},
            execute};
}

}  // namespace caudal::cli
