#include "engine/surge/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace caudal::surge {

std::string DesignName::text() const {
    std::string whole = is_own() ? std::string{own_design} : given;
    for (const std::string& change : changes) {
        whole.append(whole.empty() ? "" : ", ").append(change);
    }
    return whole;
}

void weigh(const Network& network, const SurgeSummary& run, double factor, Verdict& verdict) {
    const auto remark = [&](const std::string& text) {
        if (std::ranges::count(verdict.remarks, text) == 0) {
            verdict.remarks.push_back(text);
        }
    };
    verdict.is_inconclusive = (verdict.passes || verdict.is_inconclusive) && !run.fails() &&
                              (verdict.is_inconclusive || run.is_inconclusive());
    verdict.passes = verdict.passes && run.passes();
    if (run.outcome != Outcome::completed) {
        verdict.has_run = false;
        remark(run.outcome == Outcome::cancelled ? "cancelled" : run.diagnostics.back().message);
        return;
    }
    if (run.highest && (!verdict.highest || run.highest->pressure > verdict.highest->pressure)) {
        verdict.highest = run.highest;
        verdict.wave_speed_factor = run.margin ? verdict.wave_speed_factor : factor;
    }
    if (run.lowest && (!verdict.lowest || run.lowest->pressure < verdict.lowest->pressure)) {
        verdict.lowest = run.lowest;
    }
    if (run.margin && *run.margin < verdict.margin.value_or(HUGE_VAL)) {
        verdict.margin = run.margin;
        verdict.wave_speed_factor = factor;
    }
    verdict.max_cavity = std::max(verdict.max_cavity, run.max_cavity);
    for (const DeviceResult& device : run.devices) {
        for (const Limit& limit : device.limits) {
            remark(fmt::format("{} {}", describe(network, device.kind, device.at),
                               name_of(limit.kind)));
        }
    }
    for (const Diagnostic& each : run.doubts) {
        remark(each.code == Code::step_sensitive ? "depends on the time step" : each.message);
    }
    if (std::ranges::count(run.diagnostics, Code::large_cavity, &Diagnostic::code) > 0) {
        remark("large cavity");
    }
    const auto at_rest = std::ranges::find(run.diagnostics, Code::fails_at_rest, &Diagnostic::code);
    if (at_rest != run.diagnostics.end() && factor == 1.0) {
        remark(at_rest->message);
    }
    if (factor == 1.0) {
        verdict.assumptions = run.assumptions();
    }
}

std::string_view result_of(const Verdict& verdict) {
    return !verdict.has_run          ? "not_run"
           : verdict.is_inconclusive ? "inconclusive"
           : !verdict.passes         ? "fail"
           : verdict.margin          ? "pass"
                                     : "unchecked";
}

std::string_view result_of(const SurgeSummary& summary) {
    Verdict verdict;
    verdict.has_run = summary.outcome == Outcome::completed;
    verdict.passes = summary.passes();
    verdict.is_inconclusive = summary.is_inconclusive();
    verdict.margin = summary.margin;
    return result_of(verdict);
}

}  // namespace caudal::surge
