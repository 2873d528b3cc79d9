#pragma once

#include <filesystem>

#include "engine/run/sink.hpp"
#include "io/csv/columns.hpp"
#include "io/csv/table.hpp"
#include "io/files/staged_outputs.hpp"

namespace caudal::csv {

/// Streams a run to nodes.csv, links.csv, pumps.csv and units.csv. The network and the outputs must
/// outlive it.
class Writer final : public ResultSink {
public:
    /// The folder must exist.
    Writer(const Network& network, const std::filesystem::path& folder,
           files::StagedOutputs& outputs, const Selection& selection = {});

    void period(Seconds report_time, const State& state, const QualityValues& quality) override;
    void finish(const RunSummary& summary) override;

private:
    void write_units(files::OutputFile& file) const;

    const Network& network_;
    Cells cells_;
    Series node_series_;
    Series link_series_;
    Table nodes_;
    Table links_;
    Table pumps_;
};

}  // namespace caudal::csv
