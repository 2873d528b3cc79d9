// Counts how many of 2,000 hard random networks Caudal and an EPANET library solve. Each engine is
// judged alike, on the results that it gives, by the independent audit in tests/support.

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "engine/hydraulics/simulation.hpp"
#include "io/out/reader.hpp"
#include "tests/support/models.hpp"
#include "tests/support/random_models.hpp"
#include "tests/support/residuals.hpp"
#include "tools/bench/epanet_library.hpp"

namespace caudal {
namespace {

constexpr unsigned networks = 2000;
constexpr Tolerances tolerances{0.15, 2e-4};

struct Tally {
    unsigned claimed = 0;  ///< Said by the engine to be balanced.
    unsigned right = 0;    ///< Of those, passed by the audit.
};

void try_epanet(const EpanetLibrary& epanet, const std::string& text, const Network& network,
                Tally& tally) {
    const auto folder = std::filesystem::temp_directory_path() / fmt::format("caudal-{}", getpid());
    std::filesystem::create_directory(folder);
    const std::string model = folder / "model.inp";
    const std::string report = folder / "model.rpt";
    const std::string results = folder / "model.out";
    std::ofstream{model} << text;
    try {
        epanet.call("ENepanet", model.c_str(), report.c_str(), results.c_str(), nullptr);
        std::ifstream stream{report};
        const std::string log{std::istreambuf_iterator<char>{stream}, {}};
        if (log.find("unbalanced") == std::string::npos &&
            log.find("unstable") == std::string::npos) {
            ++tally.claimed;
            const AuditedResults solution =
                AuditedResults::of(network, out::Reader{results}.period(0));
            tally.right += faults_of(network, solution, tolerances).empty() ? 1 : 0;
        }
    } catch (const std::runtime_error&) {
        // An error from EPANET is a network that it did not solve.
    }
    std::filesystem::remove_all(folder);
}

/// Returns whether Caudal solves 99.9% of them, and claims none that it has not.
bool count(const EpanetLibrary& epanet) {
    Tally ours;
    Tally theirs;
    unsigned recovered = 0;
    for (unsigned seed = 0; seed < networks; ++seed) {
        const std::string text = random_model(seed, {.hard = true});
        const Network network = model_of(text);
        Simulation simulation{network};
        const Step& step = simulation.solve();
        const std::string faults =
            step.balance == Balance::balanced
                ? faults_of(network, AuditedResults::of(simulation.state()), tolerances)
                : "unbalanced\n";
        ours.claimed += step.balance == Balance::balanced ? 1 : 0;
        ours.right += faults.empty() ? 1 : 0;
        recovered += step.recovered ? 1 : 0;
        if (!faults.empty()) {
            fmt::print("Seed {}: {}", seed, faults);
        }
        try_epanet(epanet, text, network, theirs);
    }
    fmt::print(
        "Of {} networks  balanced  and right\nCaudal {:>19}{:>11}  ({} by recovery)\nEPANET "
        "{:>19}{:>11}\n",
        networks, ours.claimed, ours.right, recovered, theirs.claimed, theirs.right);
    return ours.right == ours.claimed && ours.right >= networks - networks / 1000;
}

}  // namespace
}  // namespace caudal

int main(int count, char** arguments) try {
    if (count != 2) {
        std::fputs("usage: random_networks LIBEPANET2.so\n", stderr);
        return 2;
    }
    return caudal::count(caudal::EpanetLibrary{arguments[1]}) ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "random_networks: %s\n", error.what());
    return 1;
}
