#pragma once

#include <cmath>
#include <cstdint>

#include "engine/model/times.hpp"
#include "engine/run/archive.hpp"

namespace caudal {

/// The extremes, mean and spread of a series, in constant memory (Welford, 1962). Of equal
/// extremes, the first is kept.
struct RunningStatistic {
    std::int64_t count = 0;
    double minimum = 0.0;
    double maximum = 0.0;
    Seconds time_of_minimum = 0;
    Seconds time_of_maximum = 0;
    double mean = 0.0;
    double squares = 0.0;  ///< The sum of squared differences from the mean.

    void add(Seconds time, double value) {
        if (count == 0 || value < minimum) {
            minimum = value;
            time_of_minimum = time;
        }
        if (count == 0 || value > maximum) {
            maximum = value;
            time_of_maximum = time;
        }
        const double difference = value - mean;
        mean += difference / static_cast<double>(++count);
        squares += difference * (value - mean);
    }

    /// Of the values themselves, not of a population that they sample. Needs one or more.
    [[nodiscard]] double standard_deviation() const {
        return std::sqrt(squares / static_cast<double>(count));
    }
};

inline void transfer(Archive& archive, RunningStatistic& statistic) {
    auto& [count, minimum, maximum, time_of_minimum, time_of_maximum, mean, squares] = statistic;
    archive.count(count);
    archive(minimum, maximum, time_of_minimum, time_of_maximum, mean, squares);
}

}  // namespace caudal
