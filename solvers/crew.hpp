#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <vector>

namespace caudal {

/// Threads that share one loop after another, each too short to start a thread for.
///
/// Each member begins with the same part of every loop, which its cache may still hold, and then
/// takes what the others have left. So a loop waits for a member that has no core only if it
/// lost the core in the middle of an item. The leader then works alone for a while.
class Crew {
public:
    /// This thread alone.
    Crew() = default;

    /// Calls `lead` on this thread, with a crew of up to `threads` that counts this one. It has no
    /// more members than there are cores.
    static void gather(int threads, const std::function<void(Crew&)>& lead);

    /// Calls `work(item)` for each item below `count`, in any order. Only the leader may call it.
    /// If an item throws, so does this, once no other is in hand.
    template <class Work>
    void for_each(std::size_t count, const Work& work) {
        if (shares_.size() > 1 && Clock::now() >= alone_until_) {
            share_out(count, std::cref(work));
            return;
        }
        for (std::size_t item = 0; item < count; ++item) {
            work(item);
        }
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::size_t cache_line = 64;

    /// The items from `end - left` up to `end`. Whoever lowers `left` from above zero has one.
    struct alignas(cache_line) Share {
        std::atomic<std::ptrdiff_t> left = 0;
        std::size_t end = 0;
    };

    explicit Crew(std::size_t members) : shares_(members) {}

    void share_out(std::size_t count, std::function<void(std::size_t)> work);
    void take_items(std::size_t member);
    void help(std::size_t member);
    void dismiss();
    template <class Condition>
    void await(Condition is_met);
    void wake();

    std::vector<Share> shares_;  ///< By member. The leader is the first.
    std::function<void(std::size_t)> work_;
    std::exception_ptr failure_;
    std::mutex mutex_;
    std::condition_variable changed_;
    alignas(cache_line) std::atomic<std::size_t> loops_ = 0;
    std::atomic<std::size_t> unfinished_ = 0;
    std::atomic<int> sleepers_ = 0;
    std::atomic<bool> is_dismissed_ = false;
    Clock::time_point alone_until_;
};

}  // namespace caudal
