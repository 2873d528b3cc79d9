#pragma once

#include <memory>
#include <utility>

#include "engine/run/sink.hpp"

namespace caudal {

/// Passes on only the periods that lie a whole number of intervals after the first. Unlike a longer
/// reporting step, this leaves the hydraulic steps, and so the results, as they are.
class ThinnedSink final : public ResultSink {
public:
    ThinnedSink(std::unique_ptr<ResultSink> sink, Seconds report_start, Seconds interval)
        : sink_{std::move(sink)}, report_start_{report_start}, interval_{interval} {}

    void step(const State& state, const Step& step) override { sink_->step(state, step); }
    void period(Seconds report_time, const State& state, const QualityValues& quality) override {
        if ((report_time - report_start_) % interval_ == 0) {
            sink_->period(report_time, state, quality);
        }
    }
    void finish(const RunSummary& summary) override { sink_->finish(summary); }
    void transfer(Archive& archive) override { sink_->transfer(archive); }

private:
    std::unique_ptr<ResultSink> sink_;
    Seconds report_start_;
    Seconds interval_;
};

}  // namespace caudal
