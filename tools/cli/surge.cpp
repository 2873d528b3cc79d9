#include "io/study/surge.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <memory>

#include "io/csv/surge.hpp"
#include "io/html/page.hpp"
#include "io/json/surge.hpp"
#include "io/report/reports.hpp"
#include "io/screen/diagnostics.hpp"
#include "io/screen/surge.hpp"
#include "tools/cli/model_input.hpp"
#include "tools/cli/run_settings.hpp"
#include "tools/cli/study_input.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {
namespace {

/// Half of the machine's memory, or of the container's.
std::size_t usable_memory() {
    auto bytes = static_cast<std::size_t>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE));
    if (std::size_t limit = 0; std::ifstream{"/sys/fs/cgroup/memory.max"} >> limit) {
        bytes = std::min(bytes, limit);
    }
    return bytes / 2;
}

Exit run_surge(const Arguments& arguments, StudyInput& input, const std::string& title,
               const surge::Options& options, const surge::Selection& selection) {
    const Network& network = input.study->network();
    files::StagedOutputs outputs;
    outputs.protect(arguments.at("STUDY"));
    outputs.protect(input.model_file);
    const auto folder = arguments.find("--csv");
    std::optional<csv::SurgeWriter> tables;
    if (folder) {
        outputs.make_folder(*folder);
        tables.emplace(*folder, outputs);
    }
    const auto json_path = arguments.find("--json");
    files::OutputFile* json_file = json_path ? &outputs.open(*json_path) : nullptr;

    const auto page_path = arguments.find("--html");
    files::OutputFile* page_file = page_path ? &outputs.open(*page_path) : nullptr;
    const report::Language language = language_in(arguments);

    const InterruptWatch watch;
    const auto watched = [](std::string_view stage, auto work) {
        StudyProgress progress{stage};
        return work(surge::Progress{std::ref(progress)});
    };
    const surge::Summary summary = watched("Simulating", [&](const auto& progress) {
        return surge::simulate(network, options, progress);
    });
    Diagnostics& diagnostics = input.diagnostics;
    diagnostics.insert(diagnostics.end(), summary.diagnostics.begin(), summary.diagnostics.end());
    if (summary.outcome != surge::Outcome::completed) {
        print_refusal(diagnostics);
        return summary.outcome == surge::Outcome::refused ? Exit::bad_input : Exit::failed;
    }
    const surge::Choice choice = watched("Comparing", [&](const auto& progress) {
        return surge::select(network, options, selection, progress);
    });

    const surge::Record record{title,   input.model_file, network,    options,
                               summary, choice,           diagnostics};
    if (tables) {
        tables->write(record);
    }
    if (json_file != nullptr) {
        json_file->write(json::surge_summary(record));
    }
    if (page_file != nullptr) {
        page_file->write(html::page_of(report::of_surge(record, language)));
    }
    stop_if_asked();
    outputs.commit();
    if (!tables && json_file == nullptr && page_file == nullptr) {
        print(screen::surge_summary(record));
    } else {
        constexpr std::size_t warning_lines = 20;
        print_error(screen::group_diagnostics(diagnostics, warning_lines));
        print_error(summary.passes() ? "" : "caudal: the study as written fails its limits\n");
    }
    return summary.passes() ? Exit::done : Exit::check_failed;
}

Exit execute_surge(const Arguments& arguments) {
    using study::Dimension;
    const study::SurgeOverrides overrides{
        quantity_in(arguments, "--duration", Dimension::time, {}),
        quantity_in(arguments, "--time-step", Dimension::time, {}),
        quantity_in(arguments, "--wave-speed", Dimension::velocity, study::wave_speeds)};
    const int threads = threads_in(arguments);
    check_output_names(arguments);
    const std::string& file = arguments.at("STUDY");
    if (is_model_file(file) && (!overrides.duration || !overrides.wave_speed)) {
        throw UsageError{"a model without a study file needs --duration and --wave-speed"};
    }
    StudyInput input = open_study(file);
    surge::Options options;
    surge::Selection selection;
    std::string title;
    if (input.is_open()) {
        title = input.study->root()["title"].text().value_or("");
        options = study::read_surge_options(*input.study, overrides);
        selection = study::read_surge_selection(*input.study, options);
    }
    if (!input.accept()) {
        return Exit::bad_input;
    }
    options.threads = threads;
    options.memory_limit = usable_memory();
    return run_surge(arguments, input, title, options, selection);
}

}  // namespace

Command surge_command() {
    return {"surge",
            "Simulate water hammer; with no output option, print a summary",
            {{"STUDY", "FILE", "Study (.toml), or a model (.inp) to run with no event"},
             {"--csv", "DIR", "Write tables of envelopes, histories and alternatives"},
             {"--json", "FILE", "Write a summary for programs"},
             html_parameter(),
             language_parameter(),
             {"--duration", "TIME", "In place of the study's: 60s"},
             {"--time-step", "TIME", "In place of the study's: 10ms"},
             {"--wave-speed", "SPEED", "For every pipe: 1000m/s"},
             {"--threads", "N", "The most threads to use"}},
            execute_surge};
}

}  // namespace caudal::cli
