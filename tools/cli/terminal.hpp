#pragma once

#include <chrono>
#include <exception>
#include <optional>
#include <string_view>

#include "engine/run/sink.hpp"

namespace caudal::cli {

/// To the standard output. Throws `files::FileError` if that is full.
void print(std::string_view text);
void print_error(std::string_view text);

/// Shows how far a run has come and the time that it still needs, if the standard error is a
/// terminal and the run lasts long enough to wonder.
class Progress final : public ResultSink {
public:
    explicit Progress(Seconds duration);
    ~Progress() override;
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    void step(const State& state, const Step& step) override;
    void finish(const RunSummary& summary) override;

private:
    using Clock = std::chrono::steady_clock;

    Seconds duration_;
    bool is_wanted_;
    bool is_showing_ = false;
    std::optional<Seconds> first_time_;  ///< Later than zero in a run that was resumed.
    Clock::time_point start_ = Clock::now();
    Clock::time_point last_shown_ = start_;
};

/// The user or the system asked the program to stop, and it has said so.
struct Interrupted : std::exception {
    explicit Interrupted(int number) : signal{number} {}
    int signal;
};

/// While it lives, a signal to stop is only noted, so that the program can put its files in order.
/// A second signal ends the program at once.
class InterruptWatch {
public:
    InterruptWatch();
    ~InterruptWatch();
    InterruptWatch(const InterruptWatch&) = delete;
    InterruptWatch& operator=(const InterruptWatch&) = delete;

    /// The signal's number, or zero.
    static int pending();
};

}  // namespace caudal::cli
