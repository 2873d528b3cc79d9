#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <vector>

#include "engine/hydraulics/state.hpp"
#include "engine/hydraulics/step.hpp"

namespace caudal {

struct Solution {
    State state;
    Step step;
};

/// Hands solutions, in order, from one thread to one other through a ring of fixed size.
///
/// A thread that must wait sleeps until half the ring is ready for it, since waking it costs as
/// much as a small network's step.
class Relay {
public:
    explicit Relay(std::size_t slots) : ring_(slots) {}

    /// Copies a solution in. False once the relay is closed.
    bool send(const State& state, const Step& step);

    /// The next solution, which is the caller's until the next call. None once the relay is closed
    /// and empty.
    const Solution* receive();

    /// Either side may close it.
    void close();

private:
    std::vector<Solution> ring_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::size_t sent_ = 0;
    std::size_t received_ = 0;
    std::size_t released_ = 0;
    bool is_closed_ = false;
};

}  // namespace caudal
