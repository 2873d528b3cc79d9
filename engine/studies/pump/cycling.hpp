#pragma once

#include <deque>
#include <map>
#include <optional>

#include "engine/run/sink.hpp"
#include "engine/studies/design.hpp"

namespace caudal::pump {

/// How one pump started and stopped in a run.
struct Cycles {
    Seconds time_on = 0;
    int most_starts = 0;                  ///< In any hour. Running at time zero is not a start.
    std::optional<Seconds> shortest_run;  ///< From a start to a stop.
    Seconds shortest_run_at = 0;
};

class CycleLog final : public ResultSink {
public:
    explicit CycleLog(const Network& network);

    void step(const State& state, const Step& step) override;

    [[nodiscard]] const Cycles& of(Index pump) const { return pumps_.at(pump).cycles; }

private:
    struct Record {
        Cycles cycles;
        bool is_on = false;
        std::deque<Seconds> starts;  ///< The latest, and those within an hour before it.
    };

    std::map<Index, Record> pumps_;
    Seconds previous_time_ = 0;
};

/// m3 between a station's start and stop levels: as given, or else from the controls on the tank
/// `well`.
std::optional<double> working_volume(const Network& network, const design::Station& station,
                                     std::optional<Index> well);

/// A well of volume V cycles in V / q + V / (Q - q), which is least at an inflow q of half the
/// pump's Q.
constexpr double most_starts_an_hour(double volume, double pump_flow) {
    return static_cast<double>(hour) * pump_flow / (4.0 * volume);
}

}  // namespace caudal::pump
