#pragma once

#include <chrono>
#include <exception>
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
    Clock::time_point start_ = Clock::now();
    Clock::time_point last_shown_ = start_;
};

/// The user or the system asked the program to stop.
struct Interrupted : std::exception {
    explicit Interrupted(int number) : signal{number} {}
    int signal;
};

/// While it lives, a signal to stop makes the next step throw `Interrupted`, so that unfinished
/// files are removed on the way out. A second signal ends the program at once.
class InterruptWatch final : public ResultSink {
public:
    InterruptWatch();
    ~InterruptWatch() override;
    InterruptWatch(const InterruptWatch&) = delete;
    InterruptWatch& operator=(const InterruptWatch&) = delete;

    void step(const State& /*state*/, const Step& /*step*/) override { check(); }
    static void check();
};

}  // namespace caudal::cli
