#include "engine/surge/recorder.hpp"

#include <queue>
#include <utility>

#include "engine/surge/curves.hpp"

namespace caudal::surge {
namespace {

constexpr int stroke_samples = 20;

double crossing_time(const System& system, Index link) {
    const Pipe* pipe = system.network.links[link].pipe();
    return pipe != nullptr ? pipe->length / system.links[link].fit.wave_speed : 0.0;
}

/// The links along which a wave soonest reaches a tank or reservoir, or failing that the farthest
/// dead end, without crossing `barred`.
std::vector<Index> path_to_surface(const System& system, const Start& start, Index origin,
                                   std::optional<Index> barred) {
    const Topology& topology = *start.model.topology;
    std::vector<double> arrival(topology.nodes, unbounded);
    std::vector<Index> via(topology.nodes);
    std::priority_queue<std::pair<double, Index>, std::vector<std::pair<double, Index>>,
                        std::greater<>>
        queue;
    queue.emplace(arrival[origin] = 0.0, origin);
    Index last = origin;
    while (!queue.empty() && last < topology.junctions) {
        const auto [time, node] = queue.top();
        queue.pop();
        if (time > arrival[node]) {
            continue;
        }
        last = node;
        for (const auto [link, next] : topology.adjacency.at(node)) {
            const LinkParts& parts = system.links[link];
            const bool is_open =
                parts.passage != nullptr ? !parts.passage->is_shut : parts.grid_pipe.has_value();
            if (is_open && link != barred && time + crossing_time(system, link) < arrival[next]) {
                via[next] = link;
                queue.emplace(arrival[next] = time + crossing_time(system, link), next);
            }
        }
    }
    std::vector<Index> path;
    for (; last != origin; last = topology.from[path.back()] + topology.to[path.back()] - last) {
        path.push_back(via[last]);
    }
    std::ranges::reverse(path);
    return path;
}

}  // namespace

EventWatch::EventWatch(const System& system, const Start& start, const Options& options,
                       std::size_t event)
    : system_{system}, event_{options.events[event]} {
    const Network& network = system.network;
    const auto vent = std::ranges::find(system.vents, event, &Vent::event);
    vent_ = vent != system.vents.end() ? &*vent : nullptr;
    result_.kind = event_.kind;
    result_.at = result_.node = event_.at;
    std::optional<Index> barred;
    if (is_on_link(event_.kind)) {
        const Link& link = network.links[event_.at];
        const bool is_below = event_.is_on_pump() || system.flow_in(event_.at) < 0.0;
        result_.node = is_below ? link.to : link.from;
        barred = event_.at;
    }
    result_.path = path_to_surface(system, start, result_.node, barred);
    joint_ = result_.node;
    if (barred && network.links[*barred].pipe() != nullptr &&
        result_.node == network.links[*barred].from) {
        result_.path.insert(result_.path.begin(), *barred);
        joint_ = system.ends_of(*barred).second;
    }
    double longest = 0.0;
    for (const Index link : result_.path) {
        result_.round_trip += 2.0 * crossing_time(system, link);
        if (crossing_time(system, link) > longest) {
            longest = crossing_time(system, link);
            result_.wave_speed = system.links[link].fit.wave_speed;
            path_area_ = circle_area(network.links[link].diameter());
        }
    }
    if (!event_.is_on_pump()) {
        const auto [begin, end] = span_of(event_.stroke);
        next_sample_ = begin;
        stroke_end_ = end;
        sample_interval_ = (end - begin) / stroke_samples;
    }
    first_flow_ = std::abs(sample(0.0).flow);
}

StrokeSample EventWatch::sample(double time) const {
    StrokeSample now{
        time, event_.stroke.empty() ? 1.0 : interpolate(event_.stroke, time), 0.0, 0.0, {}};
    double outlet_pressure = 0.0;
    if (vent_ != nullptr) {
        const Joint& joint = system_.joints[vent_->joint];
        now.head_drop = joint.head - joint.elevation;
        now.flow = vent_->orifice * vent_->stroke.capacity_at(time) *
                   std::sqrt(std::max(now.head_drop, 0.0));
    } else {
        const Passage& passage = *system_.links[event_.at].passage;
        const Joint& from = system_.joints[passage.from];
        const Joint& to = system_.joints[passage.to];
        now.flow = passage.flow;
        now.head_drop = from.head - to.head;
        // A reservoir's elevation is its surface, which may be far above the valve.
        const double elevation =
            from.is_fixed || to.is_fixed ? std::min(from.elevation, to.elevation) : to.elevation;
        outlet_pressure = std::min(from.head, to.head) - elevation;
    }
    if (std::abs(now.flow) > epanet::tiny_flow && now.head_drop * now.flow > 0.0) {
        now.cavitation_index = (outlet_pressure - system_.medium.vapour) / std::abs(now.head_drop);
    }
    return now;
}

void EventWatch::observe(double time) {
    const StrokeSample now = sample(time);
    const double flow = std::abs(now.flow);
    const double reference = first_flow_ > epanet::tiny_flow ? first_flow_ : peak_flow_;
    peak_flow_ = std::max(peak_flow_, flow);
    if (event_.is_on_pump()) {
        return;
    }
    if (!low_from_ && flow > 0.0 && flow >= 0.9 * reference) {
        high_until_ = time;
    } else if (!low_from_ && high_until_ && flow <= 0.1 * reference) {
        low_from_ = time;
    }
    const double half_step = 0.5 * system_.medium.time_step;
    if (time < stroke_end_ + 2.0 * half_step) {
        result_.max_head_drop = std::max(result_.max_head_drop, std::abs(now.head_drop));
        const bool is_last = time > stroke_end_ - 1e-9;
        if ((time + half_step >= next_sample_ && time + half_step < stroke_end_) || is_last) {
            result_.stroke.push_back(now);
            next_sample_ += sample_interval_;
            stroke_end_ = is_last ? -unbounded : stroke_end_;
        }
    }
    const double worst =
        result_.worst_cavitation.value_or(StrokeSample{}).cavitation_index.value_or(unbounded);
    if (now.cavitation_index.value_or(unbounded) < worst) {
        result_.worst_cavitation = now;
    }
}

EventResult EventWatch::result() const {
    EventResult result = result_;
    result.head = system_.joints[joint_].result.head;
    const double flow = first_flow_ > epanet::tiny_flow ? first_flow_ : peak_flow_;
    result.joukowsky = path_area_ > 0.0 ? result.wave_speed * flow / (gravity * path_area_) : 0.0;
    if (high_until_ && low_from_) {
        // Each end of the fall lies half a step inside the step that saw it.
        result.effective_closure =
            std::max(*low_from_ - *high_until_ - system_.medium.time_step, 0.0) / 0.8;
    }
    return result;
}

Recorder::Recorder(const System& system, const Start& start, const Options& options,
                   std::int64_t steps)
    : system_{system}, samples_{static_cast<std::size_t>(steps) + 1} {
    for (std::size_t event = 0; event < options.events.size(); ++event) {
        events_.emplace_back(system, start, options, event);
    }
    for (const Index node : options.record.nodes) {
        add_history({ElementRef::node(node), {}, Measure::head, {}},
                    [&system, node] { return system.joints[node].head; });
    }
    for (const Index link : options.record.links) {
        add_history({ElementRef::link(link), {}, Measure::flow, {}},
                    [&system, link] { return system.flow_in(link); });
        if (const Rotor* rotor = system.links[link].rotor) {
            add_history({ElementRef::link(link), {}, Measure::speed, {}},
                        [rotor] { return rotor->speed(); });
        }
    }
    for (std::size_t device = 0; device < options.devices.size(); ++device) {
        add_device(options, device);
    }
    observe(0.0);
}

void Recorder::add_history(History history, Probe probe) {
    histories_.push_back(std::move(history));
    histories_.back().values.reserve(samples_);
    history_probes_.push_back(std::move(probe));
}

void Recorder::add_device(const Options& options, std::size_t index) {
    const Device& device = options.devices[index];
    DeviceResult result{device.kind, device.at, device.failed, Measure::volume, {}, {}};
    const Element* element = nullptr;
    Probe probe;
    if (const Protection* protection = system_.protections[index].get()) {
        element = protection;
        result.measure = protection->measure();
        probe = [protection] { return protection->reading(); };
    } else if (device.kind == Device::Kind::check_valve) {
        element = system_.links[device.at].passage;
        result.measure = Measure::flow;
        probe = [element] { return element->flow; };
    } else if (device.kind == Device::Kind::flywheel && !device.failed) {
        const Rotor* rotor = system_.links[device.at].rotor;
        result.measure = Measure::speed;
        probe = [rotor] { return rotor != nullptr ? rotor->speed() : 0.0; };
    }
    if (probe) {
        result.range = Envelope::from(probe());
        if (options.record.devices) {
            add_history({is_on_link(device.kind) ? ElementRef::link(device.at)
                                                 : ElementRef::node(device.at),
                         device.kind,
                         result.measure,
                         {}},
                        probe);
        }
    }
    devices_.push_back(std::move(result));
    device_probes_.push_back(std::move(probe));
    device_elements_.push_back(element);
}

void Recorder::observe(double time) {
    for (EventWatch& event : events_) {
        event.observe(time);
    }
    for (std::size_t index = 0; index < devices_.size(); ++index) {
        if (std::optional<Envelope>& range = devices_[index].range) {
            range->include(device_probes_[index](), time);
        }
    }
    for (std::size_t index = 0; index < histories_.size(); ++index) {
        histories_[index].values.push_back(history_probes_[index]());
    }
}

void Recorder::finish(Summary& summary) {
    for (const EventWatch& event : events_) {
        summary.events.push_back(event.result());
    }
    for (std::size_t index = 0; index < devices_.size(); ++index) {
        if (device_elements_[index] != nullptr) {
            devices_[index].limits = device_elements_[index]->limits;
        }
    }
    summary.devices = std::move(devices_);
    summary.histories = std::move(histories_);
}

}  // namespace caudal::surge
