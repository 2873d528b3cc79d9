#include "io/study/surge.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <memory>

#include "io/csv/surge.hpp"
#include "io/json/surge.hpp"
#include "io/screen/diagnostics.hpp"
#include "io/screen/surge.hpp"
#include "io/text/ascii.hpp"
#include "tools/cli/model_input.hpp"
#include "tools/cli/run_settings.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {
namespace {

std::optional<double> quantity_in(const Arguments& arguments, std::string_view option,
                                  study::Dimension dimension, study::Range range) {
    const auto text = arguments.find(option);
    if (!text) {
        return std::nullopt;
    }
    const study::ParsedQuantity parsed = study::parse_quantity(*text, dimension);
    if (!parsed.value || *parsed.value <= 0.0 || *parsed.value < range.low ||
        *parsed.value > range.high) {
        throw UsageError{fmt::format("{} \"{}\" {}", option, *text,
                                     parsed.value ? "is out of range" : parsed.fault)};
    }
    return parsed.value;
}

/// Half of the machine's memory, or of the container's.
std::size_t usable_memory() {
    auto bytes = static_cast<std::size_t>(::sysconf(_SC_PHYS_PAGES) * ::sysconf(_SC_PAGESIZE));
    if (std::size_t limit = 0; std::ifstream{"/sys/fs/cgroup/memory.max"} >> limit) {
        bytes = std::min(bytes, limit);
    }
    return bytes / 2;
}

void stop_if_asked() {
    if (const int signal = InterruptWatch::pending(); signal != 0) {
        throw Interrupted{signal};
    }
}

/// Shows the share done on a terminal, and lets a signal stop the study.
class StudyProgress {
public:
    explicit StudyProgress(std::string_view stage) : stage_{stage} {}
    StudyProgress(const StudyProgress&) = delete;
    StudyProgress& operator=(const StudyProgress&) = delete;
    ~StudyProgress() { print_error(is_showing_ ? "\r\x1b[K" : ""); }

    bool operator()(double share) {
        stop_if_asked();
        if (is_wanted_ && Clock::now() - last_shown_ > std::chrono::milliseconds{500}) {
            last_shown_ = Clock::now();
            is_showing_ = true;
            print_error(fmt::format("\r\x1b[K{} {:.0f}%", stage_, 100.0 * share));
        }
        return true;
    }

private:
    using Clock = std::chrono::steady_clock;

    std::string_view stage_;
    bool is_wanted_ = ::isatty(STDERR_FILENO) != 0;
    bool is_showing_ = false;
    Clock::time_point last_shown_ = Clock::now();
};

struct SurgeInput {
    std::unique_ptr<study::Study> study;
    std::string model_file;
    Diagnostics diagnostics;
};

/// A bare model stands for a study that says nothing.
SurgeInput open_surge_input(const Arguments& arguments, const study::SurgeOverrides& overrides) {
    const std::string& file = arguments.at("STUDY");
    if (!equal_ignoring_case(std::filesystem::path{file}.extension().string(), ".inp")) {
        auto study = std::make_unique<study::Study>(file);
        std::string model_file = study->model_file().string();
        return {std::move(study), std::move(model_file), {}};
    }
    if (!overrides.duration || !overrides.wave_speed) {
        throw UsageError{"a model without a study file needs --duration and --wave-speed"};
    }
    inp::ReadResult model = inp::read_file(file);
    return {model.network ? std::make_unique<study::Study>("", file, std::move(*model.network))
                          : nullptr,
            file, std::move(model.diagnostics)};
}

Exit run_surge(const Arguments& arguments, SurgeInput& input, const std::string& title,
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
    stop_if_asked();
    outputs.commit();
    if (!tables && json_file == nullptr) {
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
    SurgeInput input = open_surge_input(arguments, overrides);
    surge::Options options;
    surge::Selection selection;
    std::string title;
    if (input.study && input.study->is_open()) {
        title = input.study->root()["title"].text().value_or("");
        options = study::read_surge_options(*input.study, overrides);
        selection = study::read_surge_selection(*input.study, options);
    }
    if (input.study) {
        const Diagnostics& own = input.study->diagnostics();
        input.diagnostics.insert(input.diagnostics.end(), own.begin(), own.end());
    }
    if (has_errors(input.diagnostics)) {
        print_refusal(input.diagnostics);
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
             {"--duration", "TIME", "In place of the study's: 60s"},
             {"--time-step", "TIME", "In place of the study's: 10ms"},
             {"--wave-speed", "SPEED", "For every pipe: 1000m/s"},
             {"--threads", "N", "The most threads to use"}},
            execute_surge};
}

}  // namespace caudal::cli
