#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <memory>
#include <utility>

#include "engine/hydraulics/topology.hpp"
#include "engine/quality/caveats.hpp"
#include "engine/results/thinned_sink.hpp"
#include "engine/run/run.hpp"
#include "io/csv/statistics_writer.hpp"
#include "io/csv/writer.hpp"
#include "io/out/writer.hpp"
#include "io/rpt/writer.hpp"
#include "io/screen/diagnostics.hpp"
#include "io/studies/doctor/findings.hpp"
#include "io/studies/job.hpp"
#include "io/studies/model_input.hpp"
#include "io/studies/run/checkpoints.hpp"
#include "io/studies/run/report.hpp"
#include "io/studies/run/settings.hpp"
#include "io/text/printable.hpp"
#include "solvers/cholmod.hpp"

namespace caudal::studies {
namespace {

using Sinks = std::vector<std::unique_ptr<ResultSink>>;

/// Shows how far a run has come.
class ProgressSink final : public ResultSink {
public:
    ProgressSink(Seconds duration, Monitor& monitor, Language say)
        : duration_{duration}, monitor_{monitor}, say_{std::move(say)} {}

    void step(const State& state, const Step& /*step*/) override {
        if (state.time > 0 && monitor_.is_due()) {
            monitor_.show(
                say_("{} of {}", clock_text(state.time), clock_text(duration_)),
                std::min(1.0, static_cast<double>(state.time) / static_cast<double>(duration_)));
        }
    }

private:
    Seconds duration_;
    Monitor& monitor_;
    Language say_;
};

/// Tells of likely mistakes as soon as a run proves long, so that they cost no night. A short run
/// gives them once, with its other warnings.
class EarlyWarningSink final : public ResultSink {
public:
    explicit EarlyWarningSink(const Job& job) : monitor_{job.monitor} {
        Diagnostics suspicions = job.diagnostics;
        std::erase_if(suspicions,
                      [](const auto& each) { return each.code != Code::suspect_model; });
        text_ = screen::group_diagnostics(suspicions, screen::most_warning_lines, job.language);
    }

    void step(const State& /*state*/, const Step& /*step*/) override {
        if (!text_.empty() && Clock::now() > due_) {
            monitor_.tell(std::exchange(text_, {}));
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    Monitor& monitor_;
    std::string text_;
    Clock::time_point due_ = Clock::now() + std::chrono::seconds{2};
};

/// Opens every file first, so that a bad path costs no time.
Sinks open_writers(Job& job, const Network& network) {
    const Arguments& arguments = job.arguments;
    const std::string& model_file = arguments.at("MODEL");
    files::StagedOutputs& outputs = job.outputs();
    Sinks sinks;
    const csv::ResultFilter selection = selection_in(arguments, network);
    const auto add = [&](std::unique_ptr<ResultSink> sink, std::optional<Seconds> interval) {
        if (interval) {
            sink = std::make_unique<ThinnedSink>(std::move(sink),
                                                 network.times.effective().report_start, *interval);
        }
        sinks.push_back(std::move(sink));
    };
    std::optional<Seconds> interval = record_interval_in(arguments, network);
    if (csv::Folder* folder = job.folder()) {
        add(std::make_unique<csv::RunTablesWriter>(network, *folder, selection), interval);
    }
    if (network.report.statistic != Statistic::none) {
        interval.reset();  // The statistic of EPANET's formats must see every period.
    }
    if (const auto path = arguments.find("--out")) {
        auto writer =
            std::make_unique<out::BinaryWriter>(network, model_file, outputs.open(*path), interval);
        job.note(writer->notes());
        add(std::move(writer), interval);
    }
    if (const auto path = arguments.find("--rpt")) {
        files::OutputFile& file = outputs.open(*path);
        files::OutputFile* tables = rpt::open_tables_file(network, *path, outputs, job.diagnostics);
        add(std::make_unique<rpt::ReportWriter>(network, model_file, job.diagnostics, file, tables),
            interval);
    }
    if (const auto path = arguments.find("--statistics")) {
        sinks.push_back(std::make_unique<csv::StatisticsWriter>(network, outputs.open(*path),
                                                                selection, job.csv_style));
    }
    return sinks;
}

RunSummary run_with_checkpoints(Job& job, const Network& network, RunOptions options,
                                std::span<ResultSink* const> sinks, Checkpoints& checkpoints) {
    options.steer = job.inputs.steer;
    options.resume = checkpoints.begin(job.outputs());
    options.keep_going = [&](const RunProgress& reached) {
        const bool is_stopping = job.monitor.is_stopping();
        checkpoints.follow(reached, job.outputs(), is_stopping);
        return !is_stopping;
    };
    try {
        return run(network, sinks, options);
    } catch (const ArchiveError& error) {
        checkpoints.refuse(error.what());
    }
}

/// It is told and not noted, since the results are the same.
void tell_if_slow(Job& job, const Topology& topology) {
    if (topology.skeleton.plan().has_core() && !Cholmod::is_installed()) {
        const Language& say = job.language;
        job.monitor.tell(fmt::format(
            "caudal: {}\n", say("this network is densely looped, and would be solved faster with "
                                "the CHOLMOD library, which is not installed")));
    }
}

StudyResult simulate(Job& job, const Network& network, RunOptions options,
                     Checkpoints& checkpoints) {
    job.start(checkpoints.staging());
    options.topology = std::make_shared<const Topology>(network);
    tell_if_slow(job, *options.topology);
    const Outputs& wanted = job.wanted();
    const Sinks writers = open_writers(job, network);
    ProgressSink progress{network.times.duration, job.monitor, job.language};
    OverviewSink overview{network};
    std::optional<Snapshots> snapshots;
    std::vector<ResultSink*> sinks{&progress};  // A checkpoint holds their states in this order.
    if (wanted.screen || wanted.json || wanted.page) {
        sinks.push_back(&overview);
    }
    if (wanted.page || wanted.geojson) {
        sinks.push_back(&snapshots.emplace(network));
    }
    for (const auto& writer : writers) {
        sinks.push_back(writer.get());
    }
    sinks.insert(sinks.end(), job.inputs.sinks.begin(), job.inputs.sinks.end());
    EarlyWarningSink early_warning{job};
    sinks.push_back(&early_warning);
    const RunSummary summary = run_with_checkpoints(job, network, options, sinks, checkpoints);
    job.note(summary.diagnostics);
    if (summary.was_interrupted() && job.inputs.steer) {
        job.diagnostics.pop_back();  // A script that stops a run means to, so it is no fault.
    }

    const Language& say = job.language;
    StudyResult result{Ending::done, job.begin(say("Hydraulic simulation"))};
    Document& document = result.document;
    describe_run(document,
                 {document.model_file, network, summary, overview.overview(), document.diagnostics},
                 snapshots ? &*snapshots : nullptr);
    job.write(document);
    checkpoints.finish(job.outputs(), summary.was_interrupted());
    if (!summary.completed) {
        result.ending = summary.was_interrupted() ? Ending::interrupted : Ending::failed;
        const std::string time = clock_text(summary.end_time);
        std::string line = summary.was_interrupted() ? say("interrupted at {}", time)
                                                     : say("the simulation failed at {}", time);
        line += wanted.screen ? "" : say("; the results up to then were written");
        result.epilogue = "caudal: " + printable(line + say.message(checkpoints.advice())) + '\n';
    }
    return result;
}

StudyResult run_hydraulics(Job& job) {
    const RunSettings settings{job.arguments};
    for (const std::filesystem::path& list : list_files_in(job.arguments)) {
        job.protect(list);
    }
    const auto [network, checksum] = open_model(job, settings.duration);
    settings.apply_to(*network);
    job.note(suspicions_before_run(job, *network));
    job.note(quality_caveats(*network));
    Checkpoints checkpoints{job.arguments, checksum, settings.checkpoint_interval, job.monitor,
                            job.language};
    try {
        return simulate(job, *network, settings.options, checkpoints);
    } catch (const files::PathError&) {
        throw;
    } catch (const files::DisplacedError&) {
        throw;
    } catch (const files::FolderSyncError& error) {
        throw files::FileError{fmt::format("{}; the results may not be on the disk{}", error.what(),
                                           checkpoints.advice())};
    } catch (const files::FileError& error) {
        throw files::FileError{
            fmt::format("{}; earlier results are untouched{}", error.what(), checkpoints.advice())};
    }
}

}  // namespace

StudyKind hydraulic_study() {
    return {"run",
            "Simulate a model over its duration",
            {model_parameter,
             {"--rpt", "FILE", "Write EPANET's text report"},
             {"--out", "FILE", "Write EPANET's binary results"},
             {"--csv", "DIR", "Write tables of nodes, links and pumps"},
             csv_style_parameter,
             {"--json", "FILE", "Write a summary for programs"},
             html_parameter,
             project_parameter,
             author_parameter,
             date_parameter,
             language_parameter,
             {"--geojson", "FILE", "Write the network with its extremes, for a GIS"},
             crs_parameter,
             {"--statistics", "FILE", "Write each value's extremes and mean, as CSV"},
             {"--nodes", "IDS", "In CSV, only these: A,B or @FILE or all"},
             {"--links", "IDS", "Likewise"},
             {"--quantities", "NAMES", "In CSV, only these columns: pressure,flow"},
             {"--record-every", "TIME", "Write only the periods this far apart"},
             {"--duration", "TIME", "In place of the model's: 365d, 48h, 0"},
             {"--quality", "none|age", "In place of the model's analysis"},
             {"--tanks", "euler|adaptive", "In place of the model's way of moving levels"},
             threads_parameter,
             {"--resume", "", "Go on from the checkpoint of the same command"},
             {"--checkpoint", "FILE|none", "If not beside the results"},
             {"--checkpoint-every", "TIME", "Of real time; by default 1min"},
             pump_curves_parameter,
             encoding_parameter},
            run_hydraulics};
}

}  // namespace caudal::studies
