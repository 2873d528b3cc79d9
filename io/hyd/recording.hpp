#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <vector>

#include "engine/hydraulics/state.hpp"
#include "io/files/spool.hpp"

// EPANET's hydraulics file, version 201. After a header of eight int32 (magic number, version,
// nodes, links, reservoirs with tanks, pumps, valves, duration), each step holds:
//
//   time                               (int32, s)
//   outflows, then heads               (float by node; cfs, ft)
//   flows, then statuses and settings  (float by link; cfs, ft)
//   time to the next step              (int32, s; zero for the last)

namespace caudal::hyd {

/// A file is no hydraulics file, or is that of another network or duration.
struct Mismatch : files::FileError {
    using FileError::FileError;
};

/// A recording ends early, or holds what no run can have written.
struct Damaged : files::FileError {
    using FileError::FileError;
};

/// The hydraulic steps of a run, kept to be played back. Failures throw `files::FileError`.
class Recording {
public:
    /// Starts an empty one.
    explicit Recording(const Network& network);
    /// Takes a copy of a file's.
    Recording(const Network& network, const std::filesystem::path& path);

    /// Each step is its solution, and then the time for which that holds.
    void add_solution(const State& state);
    void add_span(Seconds span);

    void save(const std::filesystem::path& path);

    /// Sets the time, outflows, heads, flows, statuses and settings of a state of the network to
    /// those of a step, counted from zero. Returns the time for which they hold.
    Seconds play(std::int64_t step, State& state);

private:
    std::array<std::int32_t, 8> header_{};
    Index nodes_;
    /// By link: the factor from SI, or zero if its setting is not in the state.
    std::vector<double> setting_scale_;
    std::vector<float> absent_setting_;  ///< By link: what stands for none.
    std::vector<float> values_;          ///< Of one step.
    files::Spool bytes_;
};

}  // namespace caudal::hyd
