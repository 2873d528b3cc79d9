#include "engine/run/run.hpp"

#include <doctest/doctest.h>

#include <array>
#include <stdexcept>

#include "engine/run/archive.hpp"
#include "tests/support/busy_model.hpp"
#include "tests/support/models.hpp"

namespace caudal {
namespace {

/// Keeps every number that it is shown.
struct Tape final : ResultSink {
    void period(Seconds time, const State& state, const QualityValues& quality) override {
        numbers.push_back(static_cast<double>(time));
        for (const auto* list :
             {&state.head, &state.flow, &quality.node, &quality.link, &quality.reaction_rate}) {
            numbers.insert(numbers.end(), list->begin(), list->end());
        }
        if (time == fails_at) {
            throw std::runtime_error{"the disk is full"};
        }
    }
    void finish(const RunSummary& summary) override {
        const QualitySummary quality = summary.quality.value_or(QualitySummary{});
        numbers.insert(numbers.end(),
                       {static_cast<double>(summary.trials), summary.energy.pumps[0].energy,
                        summary.flow_balance.demand, quality.balance.ratio(), quality.totals.wall});
        for (const Diagnostic& diagnostic : summary.diagnostics) {
            numbers.push_back(static_cast<double>(diagnostic.steps));
        }
    }
    void transfer(Archive& archive) override { archive(numbers); }

    std::vector<double> numbers;
    Seconds fails_at = -1;
};

std::vector<double> tape_of(const Network& network, const RunOptions& options) {
    Tape tape;
    run(network, std::array<ResultSink*, 1>{&tape}, options);
    return tape.numbers;
}

/// Long enough to be given a second thread.
Network long_busy_model() {
    Network network = model_of(busy_model);
    network.times.duration = 130 * day;
    return network;
}

}  // namespace

TEST_CASE("a run that is resumed after any step gives the same bits") {
    Network network = model_of(busy_model);
    std::vector<std::string> saved;
    RunOptions saving;
    SUBCASE("with EPANET's tanks") {}
    SUBCASE("with adaptive tanks") {
        network.hydraulics.tanks = TankScheme::adaptive;
    }
    SUBCASE("with water age") {
        network.quality.analysis = QualityAnalysis::age;
    }
    saving.keep_going = [&saved](const RunProgress& progress) {
        saved.emplace_back();
        Archive archive{[&saved](std::string_view bytes) { saved.back() += bytes; }};
        progress.save(archive);
        return true;
    };
    const std::vector<double> whole = tape_of(network, saving);
    CHECK(whole == tape_of(network, {}));
    REQUIRE(saved.size() > 48);
    for (const std::string& bytes : saved) {
        Archive archive{bytes};
        CHECK(tape_of(network, {.resume = &archive}) == whole);
    }

    for (std::size_t size = 0; size < saved[0].size(); size += 7) {
        Archive cut_short{std::string_view{saved[0]}.substr(0, size)};
        CHECK_THROWS_AS(tape_of(network, {.resume = &cut_short}), ArchiveError);
    }
    Archive of_another{saved[0]};
    CHECK_THROWS_AS(run(reported_model("twin_tanks"), {}, {.resume = &of_another}), ArchiveError);
}

TEST_CASE("results do not depend on the number of threads") {
    const Network network = long_busy_model();
    CHECK(tape_of(network, {.threads = 2}) == tape_of(network, {.threads = 1}));
}

TEST_CASE("a run stops when its caller says so, or when a sink throws") {
    const Network network = long_busy_model();
    RunOptions options;
    options.keep_going = [](const RunProgress& progress) { return progress.time < 5 * day; };
    const std::vector<double> alone = tape_of(network, options);
    for (const int threads : {1, 2}) {
        options.threads = threads;
        const RunSummary summary = run(network, {}, options);
        CHECK(summary.was_interrupted());
        CHECK_FALSE(summary.completed);
        CHECK(summary.end_time == 5 * day);
        CHECK(summary.periods == 121);
        CHECK(summary.energy.span == 5.0 * day);
        CHECK(tape_of(network, options) == alone);

        Tape tape;
        tape.fails_at = day;
        CHECK_THROWS_WITH(run(network, std::array<ResultSink*, 1>{&tape}, options),
                          "the disk is full");
    }
}

}  // namespace caudal
