#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "engine/surge/surge.hpp"

namespace caudal::surge {

/// Calls `job(index, progress)` for each of `weights`, on up to `threads` threads. `progress` sees
/// the weighted mean of the jobs' progress. Once it cancels or throws, every job is told to stop.
void run_jobs(std::span<const double> weights, int threads, const Progress& progress,
              const std::function<void(std::size_t, const Progress&)>& job);

}  // namespace caudal::surge
