// Grid-point updates a second on one thread, beside a bare loop over a single pipe, and the gain
// from a second thread.
//
//     bench_surge MODEL.inp TIME_STEP_MS [WAVE_SPEED] [SECONDS]
//
// The event is a trip of the pump that carries most, or failing that a burst. Times run from the
// first step to the finished summary; the best of five is shown. The rates are by processor time.
// The gain is by the clock, and so needs two idle cores.

#include "engine/surge/surge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <ctime>
#include <stdexcept>

#include "engine/hydraulics/simulation.hpp"
#include "io/inp/reader.hpp"
#include "solvers/instruction_set.hpp"

namespace caudal {
namespace {

constexpr int repeats = 5;

double cpu_seconds() {
    return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

double wall_seconds() {
    const auto now = std::chrono::steady_clock::now();
    return std::chrono::duration<double>{now.time_since_epoch()}.count();
}

/// The textbook step with explicit friction: no junctions, devices or envelopes.
#if defined(__x86_64__) && !defined(__SANITIZE_ADDRESS__)
[[gnu::target_clones("avx512f", "avx2", "default")]]
#endif
void bare_step(std::size_t points, const double* head, const double* flow, double* next_head,
               double* next_flow) {
    constexpr double impedance = 600.0;
    constexpr double resistance = 0.5;
#pragma omp simd
    for (std::size_t at = 1; at < points - 1; ++at) {
        const double plus =
            head[at - 1] + flow[at - 1] * (impedance - resistance * std::abs(flow[at - 1]));
        const double minus =
            head[at + 1] - flow[at + 1] * (impedance - resistance * std::abs(flow[at + 1]));
        next_head[at] = 0.5 * (plus + minus);
        next_flow[at] = (plus - minus) * (0.5 / impedance);
    }
    next_head[0] = head[0];
    next_flow[0] = flow[1] + (head[0] - head[1]) / impedance;
    next_head[points - 1] = head[points - 2] + impedance * flow[points - 2];
    next_flow[points - 1] = 0.0;
}

double bare_rate(std::size_t points, std::int64_t steps) {
    std::vector<double> head(points, 100.0);
    std::vector<double> flow(points, 0.1);
    std::vector<double> next_head(points);
    std::vector<double> next_flow(points);
    const double begun = cpu_seconds();
    for (std::int64_t step = 0; step < steps; ++step) {
        bare_step(points, head.data(), flow.data(), next_head.data(), next_flow.data());
        head.swap(next_head);
        flow.swap(next_flow);
    }
    const double spent = cpu_seconds() - begun;
    return std::isfinite(head.back()) ? static_cast<double>(points * steps) / spent : 0.0;
}

surge::SurgeEvent busiest_event(const Network& network) {
    Simulation steady{network};
    steady.solve();
    surge::SurgeEvent event;
    event.kind = surge::SurgeEvent::Kind::burst;
    event.stroke = {{0.0, 0.0}, {0.1, 1.0}};
    event.area = 1e-3;
    double most = 0.0;
    for (const PumpModel& pump : steady.model().pumps) {
        if (const double flow = steady.state().flow_through(pump.link); flow > most) {
            most = flow;
            event.kind = surge::SurgeEvent::Kind::trip;
            event.at = pump.link;
            event.stroke.clear();
        }
    }
    return event;
}

struct TimedRun {
    surge::SurgeSummary summary;
    double cpu = 0.0;  ///< s
    double wall = 0.0;
};

TimedRun timed_run(const Network& network, surge::SurgeOptions options, int threads) {
    options.threads = threads;
    TimedRun run;
    run.summary = surge::simulate(network, options, [&](double share) {
        if (share == 0.0) {
            run.cpu = cpu_seconds();
            run.wall = wall_seconds();
        }
        return true;
    });
    run.cpu = cpu_seconds() - run.cpu;
    run.wall = wall_seconds() - run.wall;
    if (run.summary.outcome != surge::Outcome::completed) {
        throw std::runtime_error{run.summary.diagnostics.back().message + '\n'};
    }
    return run;
}

void measure(const Network& network, surge::SurgeOptions options) {
    options.events = {busiest_event(network)};
    options.check_step = false;
    for (const bool cavities : {false, true}) {
        options.cavities = cavities;
        double rate = 0.0;
        double bare = 0.0;
        double on_one = HUGE_VAL;
        double on_two = HUGE_VAL;
        TimedRun run;
        const surge::SurgeSummary& summary = run.summary;
        for (int repeat = 0; repeat < repeats; ++repeat) {
            run = timed_run(network, options, 1);
            rate =
                std::max(rate, static_cast<double>(summary.grid_points * summary.steps) / run.cpu);
            bare = std::max(
                bare, bare_rate(std::max<std::int64_t>(summary.grid_points, 3), summary.steps));
            on_one = std::min(on_one, run.wall);
            on_two = std::min(on_two, timed_run(network, options, 2).wall);
        }
        fmt::print(
            "cavities {:<3}  {} points  {} steps  heads move {:.1f} m  {:.2e} updates/s  bare loop "
            "{:.2e}  ({:.0f}%, {})  two threads {:.2f} times as fast\n",
            cavities ? "on" : "off", summary.grid_points, summary.steps, summary.max_head_change,
            rate, bare, 100.0 * rate / bare, name_of(instruction_set()), on_one / on_two);
    }
}

}  // namespace
}  // namespace caudal

int main(int argc, char** argv) try {
    using namespace caudal;
    const inp::ReadResult model = argc > 2 ? inp::read_file(argv[1]) : inp::ReadResult{};
    if (!model.network || !(std::stod(argv[2]) > 0.0)) {
        std::fputs("usage: bench_surge MODEL.inp TIME_STEP_MS [WAVE_SPEED] [SECONDS]\n", stderr);
        return 2;
    }
    auto options = surge::SurgeOptions::of(*model.network, argc > 3 ? std::stod(argv[3]) : 1000.0,
                                           argc > 4 ? std::stod(argv[4]) : 20.0);
    options.time_step = std::stod(argv[2]) / 1e3;
    measure(*model.network, options);
    return 0;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
