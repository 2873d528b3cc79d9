#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/results/reported_values.hpp"
#include "engine/run/sink.hpp"
#include "io/csv/table.hpp"
#include "io/files/staged_outputs.hpp"

namespace caudal::csv {

/// Streams a run to nodes.csv, links.csv, pumps.csv and units.csv. The network and the outputs must
/// outlive it.
class Writer final : public ResultSink {
public:
    /// The folder must exist.
    Writer(const Network& network, const std::filesystem::path& folder,
           files::StagedOutputs& outputs);

    void period(Seconds report_time, const State& state, const QualityValues& quality) override;
    void finish(const RunSummary& summary) override;

private:
    void write_link(std::string_view time, Index link, const State& state);

    const Network& network_;
    ReportedValues reported_;
    std::vector<std::string> node_fields_;
    std::vector<std::string> link_fields_;
    Table nodes_;
    Table links_;
    Table pumps_;
};

}  // namespace caudal::csv
