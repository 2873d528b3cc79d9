#include "engine/surge/workers.hpp"

#include <mutex>
#include <numeric>
#include <utility>

#include "solvers/parallel.hpp"

namespace caudal::surge {

void run_jobs(std::span<const double> weights, int threads, const Progress& progress,
              const std::function<void(std::size_t, const Progress&)>& job) {
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    std::mutex mutex;
    double done = 0.0;
    bool goes_on = true;
    parallel_for(weights.size(), threads, [&](std::size_t index, int /*worker*/) {
        double reported = 0.0;
        job(index, [&](double share) {
            const std::scoped_lock lock{mutex};
            done += (share - std::exchange(reported, share)) * weights[index] / total;
            // If `progress` throws, the other jobs stop too.
            goes_on = std::exchange(goes_on, false) && (!progress || progress(done));
            return goes_on;
        });
    });
}

}  // namespace caudal::surge
