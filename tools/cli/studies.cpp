// The commands check, pump, source-head and fireflow.

#include <fmt/format.h>

#include "io/csv/document.hpp"
#include "io/html/page.hpp"
#include "io/json/document.hpp"
#include "io/report/reports.hpp"
#include "io/screen/diagnostics.hpp"
#include "io/screen/document.hpp"
#include "io/study/design.hpp"
#include "io/study/profile.hpp"
#include "io/text/printable.hpp"
#include "tools/cli/model_input.hpp"
#include "tools/cli/run_settings.hpp"
#include "tools/cli/study_input.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {
namespace {

using study::Dimension;

/// One study, from its file to its outputs.
class Job {
public:
    explicit Job(const Arguments& arguments)
        : arguments_{arguments},
          language_{language_in(arguments)},
          input_{open_study(arguments.at("STUDY"))} {
        check_output_names(arguments);
    }

    /// None if it cannot be read.
    [[nodiscard]] study::Study* study() const {
        return input_.is_open() ? input_.study.get() : nullptr;
    }
    [[nodiscard]] const Network& network() const { return input_.study->network(); }
    void note(const Diagnostics& more) {
        input_.diagnostics.insert(input_.diagnostics.end(), more.begin(), more.end());
    }

    /// Refuses faulty input, or opens the outputs, so that a bad path costs no time.
    bool start() {
        title_ = study() != nullptr ? study()->root()["title"].text().value_or("") : "";
        if (!input_.accept()) {
            return false;
        }
        watch_.emplace();
        outputs_.protect(arguments_.at("STUDY"));
        outputs_.protect(input_.model_file);
        if (const auto profile = arguments_.find("--profile")) {
            outputs_.protect(*profile);
        }
        if (const auto folder = arguments_.find("--csv")) {
            outputs_.make_folder(*folder);
        }
        for (const char* option : {"--json", "--html", "--geojson"}) {
            if (const auto path = arguments_.find(option)) {
                files_[option] = &outputs_.open(*path);
            }
        }
        return true;
    }

    /// Runs `work(network, options)` under the user's eye.
    template <class Options, class Work>
    auto solve(Options& options, Work work) {
        StudyProgress progress{"Solving"};
        if constexpr (requires { options.progress; }) {
            options.progress = std::ref(progress);
        }
        auto summary = work(network(), options);
        note(summary.diagnostics);
        return summary;
    }

    /// For a study that came to no result.
    [[nodiscard]] Exit give_up() const {
        print_refusal(input_.diagnostics);
        const auto is_of_run = [](const Diagnostic& each) {
            return each.code == Code::unsolvable || each.code == Code::halted;
        };
        return std::ranges::any_of(input_.diagnostics, is_of_run) ? Exit::failed : Exit::bad_input;
    }

    [[nodiscard]] report::Subject subject() const {
        return {network(), input_.model_file, title_, language_, input_.diagnostics};
    }

    template <class Make>
    void write_if_asked(std::string_view option, Make make) {
        if (const auto file = files_.find(option); file != files_.end()) {
            file->second->write(make());
        }
    }

    void publish(const report::Document& document) {
        const auto folder = arguments_.find("--csv");
        if (folder) {
            csv::write_tables(document, *folder, outputs_);
        }
        write_if_asked("--json", [&] { return json::summary_of(document); });
        write_if_asked("--html", [&] { return html::page_of(document); });
        stop_if_asked();
        outputs_.commit();
        if (!folder && files_.empty()) {
            print(screen::summary_of(document));
            return;
        }
        constexpr std::size_t warning_lines = 20;
        print_error(screen::group_diagnostics(document.diagnostics, warning_lines));
        if (document.verdict.tone != report::Tone::good) {
            print_error(fmt::format("caudal: {}\n", printable(document.verdict.label)));
        }
    }

private:
    const Arguments& arguments_;
    report::Language language_;
    StudyInput input_;
    std::string title_;
    std::optional<InterruptWatch> watch_;
    files::StagedOutputs outputs_;
    std::map<std::string_view, files::OutputFile*> files_;
};

Exit execute_check(const Arguments& arguments) {
    const auto name = arguments.find("--profile");
    if (!name) {
        throw UsageError{fmt::format("check needs --profile: {}, or a file of your own",
                                     fmt::join(study::builtin_profile_names(), ", "))};
    }
    Job job{arguments};
    check::Options options;
    if (job.study() != nullptr) {
        study::LoadedProfile loaded = study::load_profile(*name, job.study()->specific_gravity());
        job.note(loaded.diagnostics);
        if (loaded.profile) {
            options = study::read_check_options(*job.study(), std::move(*loaded.profile));
        }
    }
    options.threads = threads_in(arguments);
    if (!job.start()) {
        return Exit::bad_input;
    }
    Snapshots snapshots{job.network()};
    options.sinks = {&snapshots};
    const check::Summary summary = job.solve(options, check::evaluate);
    job.write_if_asked("--geojson", [&] {
        report::Table nodes = report::node_extremes(job.network(), snapshots);
        report::Table links = report::link_extremes(job.network(), snapshots);
        report::add_broken_rules(options.profile, summary, nodes, links);
        return json::geojson_of(job.network(), nodes, links);
    });
    job.publish(report::of_check(job.subject(), options, summary, snapshots));
    return !summary.completed ? Exit::failed : summary.passes() ? Exit::done : Exit::check_failed;
}

Exit execute_pump(const Arguments& arguments) {
    Job job{arguments};
    pump::Options options;
    if (job.study() != nullptr) {
        options.design = study::read_design(*job.study());
    }
    if (!job.start()) {
        return Exit::bad_input;
    }
    const pump::Summary summary = job.solve(options, pump::study);
    if (!summary.completed) {
        return job.give_up();
    }
    job.publish(report::of_pumps(job.subject(), options, summary));
    return Exit::done;
}

Exit execute_source_head(const Arguments& arguments) {
    Job job{arguments};
    source_head::Options options;
    if (job.study() != nullptr) {
        options = study::read_source_head_options(*job.study());
        if (const auto pressure = quantity_in(arguments, "--pressure", Dimension::pressure, {},
                                              job.study()->specific_gravity())) {
            options.design.fire.node_pressure = pressure;
        }
        if (const auto id = arguments.find("--source")) {
            options.source = source_head::source_named(job.network(), *id);
            if (!options.source) {
                throw UsageError{
                    fmt::format("--source: the model has no pump, reservoir or tank \"{}\"", *id)};
            }
        }
    }
    if (!job.start()) {
        return Exit::bad_input;
    }
    const source_head::Summary summary = job.solve(options, source_head::solve);
    if (!summary.completed) {
        return job.give_up();
    }
    job.publish(report::of_source_head(job.subject(), options, summary));
    return std::ranges::all_of(summary.areas, &source_head::AreaResult::is_feasible)
               ? Exit::done
               : Exit::check_failed;
}

Exit execute_fire_flow(const Arguments& arguments) {
    Job job{arguments};
    fire_flow::Options options;
    if (job.study() != nullptr) {
        const double gravity = job.study()->specific_gravity();
        options = study::read_fire_flow_options(
            *job.study(), quantity_in(arguments, "--flow", Dimension::flow),
            quantity_in(arguments, "--pressure", Dimension::pressure, {}, gravity));
    }
    options.threads = threads_in(arguments);
    if (!job.start()) {
        return Exit::bad_input;
    }
    const fire_flow::Summary summary = job.solve(options, fire_flow::analyse);
    if (!summary.completed) {
        return job.give_up();
    }
    job.write_if_asked("--geojson", [&] {
        return json::geojson_of(job.network(), report::hydrants_by_node(job.subject(), summary),
                                {});
    });
    job.publish(report::of_fire_flow(job.subject(), options, summary));
    return summary.passes() ? Exit::done : Exit::check_failed;
}

std::vector<Parameter> study_parameters(const std::vector<Parameter>& own) {
    std::vector<Parameter> all{{"STUDY", "FILE", "Study (.toml), or a model (.inp)"}};
    all.insert(all.end(), own.begin(), own.end());
    all.insert(all.end(), {html_parameter(),
                           language_parameter(),
                           {"--csv", "DIR", "Write tables"},
                           {"--json", "FILE", "Write the results for programs"}});
    return all;
}

}  // namespace

Command check_command() {
    return {
        "check", "Judge a design by a standard",
        study_parameters(
            {{"--profile", "NAME|FILE", "anda-2014, emcali-ra-008, fire-light-hazard, or your own"},
             {"--geojson", "FILE", "Write the network with its extremes and broken rules"},
             {"--threads", "N", "The most threads to use"}}),
        execute_check};
}

Command pump_command() {
    return {"pump", "Find the duty of pumping stations, and rank rising mains",
            study_parameters({}), execute_pump};
}

Command source_head_command() {
    return {
        "source-head", "Find the least head of a source that serves every outlet",
        study_parameters({{"--source", "ID", "A pump, a reservoir or a tank"},
                          {"--pressure", "PRESSURE", "The least at junctions with a demand: 15m"}}),
        execute_source_head};
}

Command fire_flow_command() {
    return {"fireflow", "Find what each hydrant can give in a fire",
            study_parameters({{"--flow", "FLOW", "Required: 1500gpm, 16L/s"},
                              {"--pressure", "PRESSURE", "The least residual: 20psi, 14m"},
                              {"--geojson", "FILE", "Write the network with the hydrants' results"},
                              {"--threads", "N", "The most threads to use"}}),
            execute_fire_flow};
}

}  // namespace caudal::cli
