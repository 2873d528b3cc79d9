// Shows how time and memory grow with the size of a network.
//
// It writes city-like models and dense grids into a folder, where they stay. A city is read, solved
// for 24 hours and written to an .out file, on one thread; its peak memory is that of the program
// doing the same. A grid's linear system is solved with and without CHOLMOD.

#include <fmt/core.h>

#include <filesystem>
#include <string>

#include "engine/hydraulics/simulation.hpp"
#include "io/files/staged_outputs.hpp"
#include "io/inp/reader.hpp"
#include "io/out/writer.hpp"
#include "tools/bench/process.hpp"
#include "tools/bench/stopwatch.hpp"
#include "tools/bench/synthetic_models.hpp"

namespace caudal {
namespace {

using std::filesystem::path;

constexpr int rounds = 3;
constexpr std::array<Index, 3> city_sizes{10'000, 100'000, 1'000'000};
constexpr std::array<Index, 5> grid_sides{50, 100, 150, 300, 500};

Network read(const path& model) {
    std::optional<Network> network = inp::read_file(model).network;
    if (!network) {
        throw std::runtime_error{fmt::format("{} is not a valid model", model.string())};
    }
    return std::move(*network);
}

struct CityRun {
    double reading = 0.0;  ///< s
    double solving = 0.0;
    double writing = 0.0;
    Index links = 0;
    int trials = 0;
};

CityRun run_city(const path& model, const path& results) {
    CityRun run;
    Stopwatch watch;
    const Network network = read(model);
    run.reading = watch.lap();
    run.links = count_of(network.links);
    files::StagedOutputs outputs;
    out::BinaryWriter writer{network, model.string(), outputs.open(results)};
    run.writing = watch.lap();
    Simulation simulation{network};
    do {
        const Step& step = simulation.solve();
        if (step.balance != Balance::balanced) {
            throw std::runtime_error{fmt::format("{} does not balance", model.string())};
        }
        run.trials += step.trials;
        run.solving += watch.lap();
        writer.period(simulation.state().time, simulation.state(), {});
        run.writing += watch.lap();
    } while (simulation.advance() > 0);
    writer.finish({});
    outputs.commit();
    run.writing += watch.lap();
    std::filesystem::remove(results);
    return run;
}

void time_cities(const std::string& program, const path& folder) {
    const path results = folder / "city.out";
    const auto model = [&](Index size) { return folder / fmt::format("city-{}.inp", size); };
    // A child's memory counts from its parent's, so these come before anything large is read here.
    std::array<Cost, city_sizes.size()> costs;
    for (std::size_t at = 0; at < costs.size(); ++at) {
        write_city(model(city_sizes.at(at)), city_sizes.at(at));
        measure_process({program, "run", model(city_sizes.at(at)), "--out", results}, costs.at(at));
        std::filesystem::remove(results);
    }
    fmt::print("{:>48}{:>38}\n", "ns a link, least of 3", "The whole program");
    fmt::print("{:>10}{:>9}{:>7}{:>8}{:>8}{:>8}{:>9}{:>8}{:>8}{:>13}\n", "Junctions", "Links",
               "Trials", "Read", "Solve", "Write", "A trial", "s", "MB", "Bytes a link");
    for (std::size_t at = 0; at < costs.size(); ++at) {
        CityRun best = run_city(model(city_sizes.at(at)), results);
        for (int round = 1; round < rounds; ++round) {
            const CityRun next = run_city(model(city_sizes.at(at)), results);
            for (const auto part : {&CityRun::reading, &CityRun::solving, &CityRun::writing}) {
                best.*part = std::min(best.*part, next.*part);
            }
        }
        const double scale = 1e9 / best.links;
        const Cost& cost = costs.at(at);
        fmt::print("{:10}{:9}{:7}{:8.0f}{:8.0f}{:8.0f}{:9.1f}{:8.2f}{:8.0f}{:13.0f}\n",
                   city_sizes.at(at), best.links, best.trials, scale * best.reading,
                   scale * best.solving, scale * best.writing, scale * best.solving / best.trials,
                   cost.seconds, cost.megabytes, cost.megabytes * 1024 * 1024 / best.links);
    }
}

/// The least seconds for one solve.
double time_solve(const Topology& topology, EliminationPlan::Core core) {
    const EliminationPlan plan{topology.junctions, topology.adjacency, topology.from, topology.to,
                               core};
    LaplacianSystem system{plan};
    const std::vector<double> conductance(topology.from.size(), 1.0);
    const std::vector<double> offset(topology.from.size());
    std::vector<double> potential(topology.nodes, 1.0);
    const std::vector<double> outflow(topology.nodes, 1e-3);
    double least = std::numeric_limits<double>::infinity();
    for (int round = 0; round <= rounds; ++round) {
        Stopwatch watch;
        if (system.solve({conductance, offset}, outflow, potential)) {
            throw std::runtime_error{"a grid is not connected"};
        }
        least = std::min(least, watch.lap());
    }
    return least;
}

void time_grids(const path& folder) {
    fmt::print("\n{:>10}{:>16}{:>14}{:>10}\n", "Grid", "Star-mesh, ms", "CHOLMOD, ms", "Chosen");
    for (const Index side : grid_sides) {
        const path model = folder / fmt::format("grid-{}.inp", side);
        write_grid(model, side);
        const Topology topology{read(model)};
        fmt::print("{:>10}{:16.1f}{:14.1f}{:>10}\n", fmt::format("{0} x {0}", side),
                   1e3 * time_solve(topology, EliminationPlan::Core::never),
                   1e3 * time_solve(topology, EliminationPlan::Core::wherever_dense),
                   topology.skeleton.plan().has_core() ? "CHOLMOD" : "star-mesh");
    }
}

}  // namespace
}  // namespace caudal

int main(int count, char** arguments) try {
    if (count != 3) {
        std::fputs("usage: bench_scale CAUDAL FOLDER\n", stderr);
        return 2;
    }
    std::filesystem::create_directories(arguments[2]);
    caudal::time_cities(arguments[1], arguments[2]);
    caudal::time_grids(arguments[2]);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "bench_scale: %s\n", error.what());
    return 1;
}
