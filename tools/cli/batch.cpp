#include "io/study/batch.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

#include "io/screen/batch_summary.hpp"
#include "io/screen/diagnostics.hpp"
#include "tools/cli/model_input.hpp"
#include "tools/cli/run_settings.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {
namespace {

/// Shows the count done and the time still needed, if the standard error is a terminal.
class ScenarioCounter {
public:
    explicit ScenarioCounter(std::size_t count) : count_{count} {}
    ScenarioCounter(const ScenarioCounter&) = delete;
    ScenarioCounter& operator=(const ScenarioCounter&) = delete;
    ~ScenarioCounter() { print_error(last_shown_ != start_ ? "\r\x1b[K" : ""); }

    void add(std::size_t finished) {
        done_ += finished;
        if (!is_wanted_ || done_ == 0 || Clock::now() - last_shown_ < interval) {
            return;
        }
        last_shown_ = Clock::now();
        const double pace = std::chrono::duration<double>(last_shown_ - start_).count() /
                            static_cast<double>(done_);
        print_error(
            fmt::format("\r\x1b[K{} of {} scenarios, about {} to go", done_, count_,
                        clock_text(std::llround(pace * static_cast<double>(count_ - done_)))));
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds interval{500};

    std::size_t count_;
    std::size_t done_ = 0;
    bool is_wanted_ = ::isatty(STDERR_FILENO) != 0;
    Clock::time_point start_ = Clock::now();
    Clock::time_point last_shown_ = start_;
};

void run_pending(const batch::Plan& plan, batch::Results& results, int threads) {
    const InterruptWatch watch;
    ScenarioCounter counter{results.pending().size()};
    batch::Runner{plan}.run(results.pending(), threads, [&](std::span<batch::Finished> finished) {
        results.record(finished);
        counter.add(finished.size());
        if (const int signal = InterruptWatch::pending()) {
            throw Interrupted{signal};
        }
    });
}

Exit execute_batch(const Arguments& arguments) {
    constexpr int most_threads = 1024;
    const int threads = std::min(threads_in(arguments), most_threads);
    const std::filesystem::path file = arguments.at("STUDY");
    study::Study study{file};
    std::vector<std::filesystem::path> inputs{file, study.model_file()};
    const auto plan = study::read_batch(study, study::files_in(file.parent_path(), inputs));
    if (!plan) {
        print_refusal(study.diagnostics());
        return Exit::bad_input;
    }
    constexpr std::size_t warning_lines = 10;
    print_error(screen::group_diagnostics(study.diagnostics(), warning_lines));
    const std::optional<std::filesystem::path> folder = arguments.find("--csv");
    batch::Results results{*plan, folder, inputs};
    try {
        run_pending(*plan, results, threads);
    } catch (const Interrupted&) {
        print_error(folder ? "caudal: interrupted; the same command goes on from here\n"
                           : "caudal: interrupted; only a batch with --csv keeps what is done\n");
        throw;
    }
    results.save_table();
    if (folder) {
        print_error(screen::batch_tally(results));
    } else {
        print(screen::batch_summary(*plan, results));
    }
    return results.count(batch::Outcome::Status::failed) > 0 ? Exit::failed : Exit::done;
}

}  // namespace

Command batch_command() {
    return {"batch",
            "Run a study's scenarios; with no output option, print a summary",
            {{"STUDY", "FILE", "Study (.toml) with a [batch] table"},
             {"--csv", "DIR", "Write a row for each scenario, and skip those done before"},
             {"--threads", "N", "The most threads to use"}},
            execute_batch};
}

}  // namespace caudal::cli
