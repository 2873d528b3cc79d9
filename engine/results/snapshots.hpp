#pragma once

#include <vector>

#include "engine/run/sink.hpp"

namespace caudal {

/// What a map of a run needs, in SI and in bounded memory: each element's extremes over every
/// balanced step, evenly spaced periods, and the tanks' levels. NaN stands for no value.
class Snapshots final : public ResultSink {
public:
    /// The network must outlive it. It keeps no more periods than fit in `max_values`.
    explicit Snapshots(const Network& network, std::size_t max_values = 2'000'000);

    void step(const State& state, const Step& step) override;
    void period(Seconds report_time, const State& state, const QualityValues& quality) override;
    void transfer(Archive& archive) override;

    /// Of the tank at this place in `tanks`: level by time, with every peak and trough that a
    /// figure could show.
    [[nodiscard]] std::vector<Point> levels_of(std::size_t tank) const;

    // By node
    std::vector<float> least_pressure;
    std::vector<float> greatest_pressure;
    // By link, whatever the direction
    std::vector<float> least_flow;
    std::vector<float> greatest_flow;

    std::int64_t stride = 1;  ///< Reporting periods from one that is kept to the next.
    std::vector<Seconds> times;
    std::vector<float> pressures;  ///< By time, then by node.
    std::vector<float> flows;      ///< By time, then by link.
    std::vector<Index> tanks;

private:
    const Network& network_;
    std::int64_t periods_ = 0;
    std::vector<float> pressure_;  ///< Of the latest step.
    std::vector<float> flow_;
    /// By tank, then by span of time: the time and level of its lowest, then of its highest.
    std::vector<double> spans_;
};

}  // namespace caudal
