#include "io/inp/reader.hpp"
#include "io/memory.hpp"
#include "io/studies/defaults.hpp"
#include "io/studies/job.hpp"
#include "io/studies/start.hpp"
#include "io/studies/surge/keys.hpp"
#include "io/studies/surge/layout.hpp"
#include "io/studies/surge/report.hpp"
#include "io/studies/surge/wave_tables.hpp"
#include "io/study/pipes.hpp"

namespace caudal::studies {
namespace {

StudyResult run_surge(Job& job) {
    using study::Dimension;
    const Arguments& arguments = job.arguments;
    const study::SurgeOverrides overrides{
        quantity_in(arguments, "--duration", Dimension::time),
        quantity_in(arguments, "--time-step", Dimension::time),
        quantity_in(arguments, "--wave-speed", Dimension::velocity, study::wave_speeds)};
    if (inp::is_model_name(arguments.at("STUDY")) && !overrides.wave_speed) {
        throw UsageError{"a model without a study file needs --wave-speed"};
    }
    if (!job.wanted().csv) {
        check_needs(arguments, "--frames", {"--csv"});
    }
    study::Study& study = job.open_study();
    surge::SurgeOptions read = study::read_surge_options(study, overrides);
    surge::DesignSelection selection = study::read_surge_selection(study, read);
    read.threads = threads_in(arguments);
    read.memory_limit = usable_memory();
    const surge::CutNetwork* cut = lay_out(job, study, read, selection);
    const std::optional<EnvelopePath> path = read_envelope_path(study, cut);
    job.start();

    const Network& network = cut != nullptr ? cut->network : study.network();
    const auto& options = job.keep(std::move(read));
    const auto& summary = job.keep(surge::simulate(network, options, job.progress("Simulating")));
    job.note(summary.diagnostics);
    if (summary.outcome != surge::Outcome::completed) {
        Job::end(summary.outcome == surge::Outcome::refused ? Ending::bad_input : Ending::failed);
    }
    const auto& choice =
        job.keep(surge::select(network, options, selection, job.progress("Comparing")));

    const Language& say = job.language;
    if (job.wanted().page) {
        assume_start(study, options.start);
        assume_surge(study, options, summary, say);
    }
    Document document = job.begin(say("Surge study"));
    const surge::SurgeRecord record{
        job.keep(study.title()), {}, network, options, summary, choice, {}, is_start_given(study)};
    judge_surge(document, record);
    tabulate_surge(document, record);
    if (arguments.has("--frames")) {
        tabulate_wave(job, document, record, path);
    }
    if (document.wanted.screen) {
        document.digest = surge_digest(document, record);
    }
    add_surge_reasons(document, record);
    if (document.wanted.page) {
        add_surge_sections(
            document, record,
            surge::compare_designs(network, options, summary, choice, job.progress("Comparing")),
            path);
    }
    StudyResult result =
        job.publish(std::move(document), summary.passes() ? Ending::done : Ending::check_failed);
    if (result.document.wanted.screen) {
        drop_what_the_verdict_says(result.document.diagnostics, record);
    }
    return result;
}

}  // namespace

StudyKind surge_study() {
    return {"surge", "Simulate water hammer",
            study_parameters({{"--duration", "TIME", "In place of the study's: 60s"},
                              {"--time-step", "TIME", "In place of the study's: 10ms"},
                              {"--wave-speed", "SPEED", "For every pipe: 1000m/s"},
                              {"--frames", "", "Add tables of the wave as it moves along the main"},
                              threads_parameter}),
            run_surge};
}

}  // namespace caudal::studies
