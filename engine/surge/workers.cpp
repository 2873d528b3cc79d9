#include "engine/surge/workers.hpp"

#include <atomic>
#include <exception>
#include <mutex>
#include <numeric>
#include <thread>
#include <vector>

namespace caudal::surge {

void run_jobs(std::span<const double> weights, unsigned threads, const Progress& progress,
              const std::function<void(std::size_t, const Progress&)>& job) {
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    double done = 0.0;
    bool goes_on = true;
    std::exception_ptr failure;
    const auto work = [&] {
        for (std::size_t index = next++; index < weights.size(); index = next++) {
            double reported = 0.0;
            try {
                job(index, [&](double share) {
                    const std::scoped_lock lock{mutex};
                    done += (share - reported) * weights[index] / total;
                    reported = share;
                    goes_on = goes_on && (!progress || progress(done));
                    return goes_on;
                });
            } catch (...) {
                const std::scoped_lock lock{mutex};
                failure = failure ? failure : std::current_exception();
                goes_on = false;
            }
        }
    };
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min<std::size_t>(threads, weights.size())) {
        helpers.emplace_back(work);
    }
    work();
    helpers.clear();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

}  // namespace caudal::surge
