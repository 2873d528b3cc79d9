#pragma once

#include <cstddef>
#include <functional>

namespace caudal {

/// Calls `work(item, worker)` for each item below `count`, on up to `threads` threads. Items are
/// handed out in order, one at a time. `worker` is below `threads`, and names the thread, so that
/// each can keep scratch space of its own.
///
/// With a `watch`, the caller's thread takes no item. It calls `watch` twenty times a second
/// instead, to show progress or to look for a signal. On a system without threads, it does all the
/// work, and calls `watch` between items.
///
/// An exception from either function ends the handing out, and is thrown again once the items in
/// hand are done.
void parallel_for(std::size_t count, int threads,
                  const std::function<void(std::size_t item, int worker)>& work,
                  const std::function<void()>& watch = {});

}  // namespace caudal
