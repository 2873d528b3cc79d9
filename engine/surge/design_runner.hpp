#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "engine/surge/designs.hpp"

namespace caudal::surge {

/// A first look at one step, or a proof at as many as it takes.
enum class Rigour : std::uint8_t { screening, proof };

/// Gives each design the verdict of its worst run.
class DesignRunner {
public:
    /// Each design is run with its wave speeds times each of the `factors`.
    DesignRunner(const Network& network, const SurgeOptions& options, std::vector<double> factors,
                 const Progress& progress)
        : network_{network}, options_{options}, factors_{std::move(factors)}, progress_{progress} {}

    /// Runs all designs at all wave speeds, side by side.
    std::vector<Verdict> operator()(const std::vector<Design>& designs, Rigour rigour);

    double expected = 1.0;  ///< Designs, for the progress.
    bool is_cancelled = false;
    bool excuses_rest = false;

private:
    [[nodiscard]] SurgeOptions options_for(const Design& design, double factor,
                                           Rigour rigour) const;

    const Network& network_;
    const SurgeOptions& options_;
    std::vector<double> factors_;
    const Progress& progress_;
    double done_ = 0.0;
};

}  // namespace caudal::surge
