#include "solvers/crew.hpp"

#include <algorithm>
#include <utility>

#include "platform/machine.hpp"
#include "solvers/parallel.hpp"

namespace caudal {

void Crew::gather(int threads, const std::function<void(Crew&)>& lead) {
    const int members = threads > 1 ? std::min(threads, platform::core_count()) : 1;
    Crew crew{static_cast<std::size_t>(members)};
    // A helper holds its item until it is dismissed, so one is left for this thread.
    parallel_for(crew.shares_.size(), members, [&](std::size_t /*item*/, int worker) {
        if (worker > 0 || crew.is_dismissed_) {
            crew.help(worker);
            return;
        }
        try {
            lead(crew);
        } catch (...) {
            crew.dismiss();
            throw;
        }
        crew.dismiss();
    });
}

/// Most waits are shorter than it takes to wake a thread, so it watches for a while before it
/// sleeps. It does not yield instead: on a busy machine that gives away a whole slice of time.
template <class Condition>
void Crew::await(Condition is_met) {
    constexpr std::chrono::microseconds patience{100};
    for (const auto deadline = Clock::now() + patience; Clock::now() < deadline;) {
        if (is_met()) {
            return;
        }
    }
    std::unique_lock lock{mutex_};
    ++sleepers_;
    changed_.wait(lock, is_met);
    --sleepers_;
}

void Crew::wake() {
    if (sleepers_ > 0) {
        const std::scoped_lock lock{mutex_};
        changed_.notify_all();
    }
}

void Crew::share_out(std::size_t count, std::function<void(std::size_t)> work) {
    const auto begun = Clock::now();
    work_ = std::move(work);
    unfinished_ = count;
    std::size_t begin = 0;
    for (std::size_t member = 0; member < shares_.size(); ++member) {
        const std::size_t end = count * (member + 1) / shares_.size();
        shares_[member].end = end;
        shares_[member].left = static_cast<std::ptrdiff_t>(end - std::exchange(begin, end));
    }
    ++loops_;
    wake();
    take_items(0);
    const auto worked = Clock::now();
    await([&] { return unfinished_ == 0; });
    // A wait longer than the work shows a busy machine. This bounds the share of time that is lost.
    constexpr std::chrono::microseconds least_stall{500};
    constexpr int rest_per_stall = 16;
    if (const auto waited = Clock::now() - worked;
        waited > worked - begun && waited > least_stall) {
        alone_until_ = worked + rest_per_stall * waited;
    }
    if (failure_) {
        std::rethrow_exception(std::exchange(failure_, nullptr));
    }
}

void Crew::take_items(std::size_t member) {
    std::size_t done = 0;
    for (std::size_t turn = 0; turn < shares_.size(); ++turn) {
        Share& share = shares_[(member + turn) % shares_.size()];
        for (std::ptrdiff_t left = share.left--; left > 0; left = share.left--, ++done) {
            try {
                work_(share.end - left);
            } catch (...) {
                const std::scoped_lock lock{mutex_};
                failure_ = std::current_exception();
            }
        }
    }
    if (done > 0 && unfinished_.fetch_sub(done) == done && member > 0) {
        wake();
    }
}

void Crew::help(std::size_t member) {
    for (std::size_t seen = 0; !is_dismissed_;) {
        await([&] { return loops_ != seen || is_dismissed_; });
        seen = loops_;
        take_items(member);
    }
}

void Crew::dismiss() {
    is_dismissed_ = true;
    wake();
}

}  // namespace caudal
