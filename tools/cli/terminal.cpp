#include "tools/cli/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cmath>
#include <csignal>
#include <cstdio>

#include "io/files/output_file.hpp"

namespace caudal::cli {
namespace {

constexpr std::string_view clear_line = "\r\x1b[K";
constexpr std::chrono::milliseconds progress_interval{500};
constexpr std::array stop_signals{SIGINT, SIGTERM, SIGHUP};

// A signal handler can reach nothing but a global.
std::atomic<int> pending_signal = 0;

void note_signal(int number) {
    pending_signal = number;
    std::signal(number, SIG_DFL);
}

/// A signal that is ignored, as under nohup, stays so.
void handle_stop_signals(void (*handler)(int)) {
    for (const int number : stop_signals) {
        if (std::signal(number, handler) == SIG_IGN) {
            std::signal(number, SIG_IGN);
        }
    }
}

}  // namespace

void print(std::string_view text) {
    const bool is_written =
        std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0;
    if (!is_written && errno != EPIPE) {  // A reader such as `head` may leave early.
        throw files::FileError{files::cannot_write("the standard output", errno)};
    }
}

void print_error(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stderr);
}

Progress::Progress(Seconds duration)
    : duration_{duration}, is_wanted_{::isatty(STDERR_FILENO) != 0} {}

Progress::~Progress() {
    if (is_showing_) {
        print_error(clear_line);
    }
}

void Progress::step(const State& state, const Step& /*step*/) {
    const Seconds done = state.time - first_time_.value_or(state.time);
    first_time_ = state.time - done;
    if (!is_wanted_ || done == 0 || Clock::now() - last_shown_ < progress_interval) {
        return;
    }
    last_shown_ = Clock::now();
    is_showing_ = true;
    const double share =
        std::min(static_cast<double>(state.time) / static_cast<double>(duration_), 1.0);
    const double elapsed = std::chrono::duration<double>(last_shown_ - start_).count();
    const auto left = static_cast<double>(std::max<Seconds>(duration_ - state.time, 0));
    print_error(fmt::format("{}{:.0f}% ({} of {}), about {} to go", clear_line,
                            std::floor(100.0 * share), clock_text(state.time),
                            clock_text(duration_),
                            clock_text(std::llround(elapsed * left / static_cast<double>(done)))));
}

void Progress::finish(const RunSummary& /*summary*/) {
    if (is_showing_) {
        print_error(fmt::format("{}Writing results", clear_line));
    }
}

InterruptWatch::InterruptWatch() {
    handle_stop_signals(note_signal);
}

InterruptWatch::~InterruptWatch() {
    handle_stop_signals(SIG_DFL);
}

int InterruptWatch::pending() {
    return pending_signal;
}

}  // namespace caudal::cli
