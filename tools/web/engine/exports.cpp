// The one function that the WebAssembly module exports. glue.js is its other side.

#include <chrono>

#include "tools/web/engine/requests.hpp"

extern "C" void caudal_show_progress(const char* stage, double share_done);

namespace caudal::web {
namespace {

class PageMonitor : public studies::Monitor {
public:
    bool is_due() override { return Clock::now() - shown_ >= std::chrono::milliseconds{100}; }

    void show(std::string_view stage, double share_done) override {
        caudal_show_progress(std::string{stage}.c_str(), share_done);
        shown_ = Clock::now();
    }

private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point shown_ = Clock::now();
};

}  // namespace
}  // namespace caudal::web

/// The reply lasts until the next call.
extern "C" const char* caudal_answer(const char* request) {
    static std::string reply;
    caudal::web::PageMonitor monitor;
    reply = caudal::web::answer(request, monitor);
    return reply.c_str();
}
