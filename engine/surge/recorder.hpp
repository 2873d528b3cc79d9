#pragma once

#include <functional>
#include <vector>

#include "engine/surge/system.hpp"

namespace caudal::surge {

/// Follows one event's flow, and the valve's drop and cavitation index through its stroke.
class EventWatch {
public:
    EventWatch(const System& system, const Start& start, const Options& options, std::size_t event);

    void observe(double time);
    [[nodiscard]] EventResult result() const;

private:
    [[nodiscard]] StrokeSample sample(double time) const;

    const System& system_;
    const Event& event_;
    const Vent* vent_ = nullptr;
    EventResult result_;
    Index joint_ = 0;         ///< Where its wave starts.
    double path_area_ = 0.0;  ///< Of the pipe whose wave speed is reported.
    double peak_flow_ = 0.0;
    double first_flow_ = 0.0;
    std::optional<double> high_until_;  ///< When the flow last stood at 90% of its peak.
    std::optional<double> low_from_;    ///< When it then fell to 10%.
    double next_sample_ = 0.0;
    double sample_interval_ = 0.0;
    double stroke_end_ = 0.0;
};

/// Keeps what a summary needs from each step.
class Recorder {
public:
    Recorder(const System& system, const Start& start, const Options& options, std::int64_t steps);

    void observe(double time);
    /// Moves the events, devices and histories to the summary.
    void finish(Summary& summary);

private:
    using Probe = std::function<double()>;

    void add_device(const Options& options, std::size_t index);
    void add_history(History history, Probe probe);

    const System& system_;
    std::size_t samples_;
    std::vector<EventWatch> events_;
    std::vector<DeviceResult> devices_;
    std::vector<Probe> device_probes_;
    std::vector<const Element*> device_elements_;
    std::vector<History> histories_;
    std::vector<Probe> history_probes_;
};

}  // namespace caudal::surge
