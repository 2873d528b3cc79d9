#include "engine/surge/design_search.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace caudal::surge {
namespace {

constexpr double search_resolution = 1.02;

/// The first of the samples that passes at any step. If that is not the very first, it bisects the
/// gap below it. A sample that does not pass takes its new verdict.
std::optional<SearchResult::TriedValue> least_proven(DesignRunner& runner, const Design& design,
                                                     Variable variable,
                                                     std::span<SearchResult::TriedValue> samples) {
    const auto tried = [&](double value) {
        return SearchResult::TriedValue{
            value, runner({with_value(design, variable, value)}, Rigour::proof).front()};
    };
    std::optional<SearchResult::TriedValue> found;
    double unproven = HUGE_VAL;
    for (auto sample = samples.begin(); sample != samples.end() && !found; ++sample) {
        if (SearchResult::TriedValue proof = tried(sample->value); proof.verdict.passes) {
            found = std::move(proof);
        } else {
            unproven = sample->value;
            *sample = std::move(proof);
        }
    }
    while (found && found->value > search_resolution * search_resolution * unproven) {
        SearchResult::TriedValue middle = tried(rounded_up(std::sqrt(found->value * unproven)));
        if (middle.verdict.passes) {
            found = std::move(middle);
        } else {
            unproven = middle.value;
        }
    }
    return found;
}

}  // namespace

double rounded_up(double value) {
    const double scale = std::pow(10.0, 2.0 - std::floor(std::log10(value)));
    return std::ceil(value * scale - 1e-9) / scale;
}

SearchResult search_design(DesignRunner& runner, const Design& design, const DesignSearch& search) {
    SearchResult result{design.name, search, {}, {}, false};
    const auto sample = [&](const std::vector<double>& values) {
        std::vector<Design> designs;
        designs.reserve(values.size());
        for (const double value : values) {
            designs.push_back(with_value(design, search.variable, value));
        }
        std::vector<Verdict> verdicts = runner(designs, Rigour::screening);
        for (std::size_t index = 0; index < values.size(); ++index) {
            result.samples.push_back({values[index], std::move(verdicts[index])});
        }
        std::ranges::sort(result.samples, {}, &SearchResult::TriedValue::value);
    };
    const auto passes = [](const SearchResult::TriedValue& each) {
        return result_of(each.verdict) == "pass";
    };
    const auto first_of_safe_run = [&] {
        return std::find_if_not(result.samples.rbegin(), result.samples.rend(), passes).base();
    };
    std::vector<double> values{search.low, search.high};
    for (int index = 1; index + 1 < search_samples; ++index) {
        const double value =
            search.low * std::pow(search.high / search.low, index / (search_samples - 1.0));
        values.push_back(std::min(rounded_up(value), search.high));
    }
    sample(values);
    auto safe = first_of_safe_run();
    while (safe != result.samples.begin() && safe != result.samples.end() &&
           safe->value > search_resolution * (safe - 1)->value + 1e-12) {
        const double middle = rounded_up(std::sqrt(safe->value * (safe - 1)->value));
        if (middle >= safe->value) {
            break;
        }
        sample({middle});
        safe = first_of_safe_run();
    }
    result.has_safe_island = std::any_of(result.samples.begin(), safe, passes);
    result.found = least_proven(runner, design, search.variable, {safe, result.samples.end()});
    if (const auto& found = result.found) {
        const auto place = std::ranges::lower_bound(result.samples, found->value, {},
                                                    &SearchResult::TriedValue::value);
        if (place->value != found->value) {
            result.samples.insert(place, *found);
        }
    }
    return result;
}

}  // namespace caudal::surge
