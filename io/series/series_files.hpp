#pragma once

#include <cstdint>
#include <fstream>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "engine/results/reported_values.hpp"
#include "engine/run/sink.hpp"
#include "io/language/language.hpp"

// A run's results as bare single-precision numbers, for a program that draws them.

namespace caudal::series {

/// A file with a value for each node or each link, period after period, in the model's units.
struct Series {
    Quantity quantity = Quantity::pressure;
    std::string name;
    std::string label;
    std::string unit;
    bool is_constant = false;  ///< Then its file has only one period.

    [[nodiscard]] std::string file() const;
};

/// Those of quality are left out if the model has no analysis.
std::vector<Series> series_of(const Network& network, const Language& say);

/// By the number that stands for each in the series.
std::map<int, std::string> status_words(const Language& say);

/// Results that would not fit.
struct Excess {
    std::string message;
    Seconds interval = 0;  ///< The shortest at which they would.
};

/// The bytes that each period adds to the series.
std::uint64_t period_bytes(const Network& network);

/// Whether periods of that size, recorded at that interval, come to more than `limit` bytes.
std::optional<Excess> excess_of(const Network& network, Seconds interval, std::uint64_t period,
                                std::uint64_t limit, const Language& say);

/// Writes the files in the current folder. Throws `std::ios_base::failure` if it cannot.
class SeriesFiles final : public ResultSink {
public:
    /// It takes the periods that lie a whole number of intervals after the first.
    SeriesFiles(const Network& network, std::vector<Series> series, Seconds interval);

    void period(Seconds report_time, const State& state, const QualityValues& quality) override;
    void finish(const RunSummary& summary) override;

    [[nodiscard]] const std::vector<Seconds>& times() const { return times_; }

private:
    ReportedValues reported_;
    std::vector<Series> series_;
    std::vector<std::ofstream> files_;
    std::vector<float> of_nodes_;
    std::vector<float> of_links_;
    Seconds interval_;
    std::vector<Seconds> times_;
};

}  // namespace caudal::series
