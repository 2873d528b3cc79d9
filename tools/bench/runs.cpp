// Times whole runs of EPANET's program and of Caudal in turn, and compares their peak memory.
//
// Each is a process that reads the model, solves hydraulics and water quality, and writes a report
// and a results file in the present folder. The least time of several rounds counts. With
// "--age DAYS", both run a copy of each model that asks for water age over that many days.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

#include "tools/bench/process.hpp"

namespace {

constexpr const char* aged_model = "bench_runs.inp";
constexpr const char* report = "bench_runs.rpt";
constexpr const char* results = "bench_runs.out";

using caudal::Cost;

void measure(const std::vector<std::string>& command, Cost& best) {
    caudal::measure_process(command, best);
    std::filesystem::remove(report);
    std::filesystem::remove(results);
}

/// Five rounds, or fewer of a long run and more of a short one. `seconds` is EPANET's time.
bool is_enough(int rounds, double seconds) {
    return rounds > 0 && rounds * seconds >= (rounds < 5 ? 5.0 : 0.1);
}

/// A later row replaces an earlier one, so the new rows go last.
void write_aged(const std::string& model, int days) {
    std::ifstream source{model};
    std::ofstream copy{aged_model};
    for (std::string line; std::getline(source, line) && !line.starts_with("[END]");) {
        copy << line << '\n';
    }
    copy << fmt::format("[TIMES]\nDURATION {}\n[OPTIONS]\nQUALITY AGE\n", 24 * days);
}

void compare(const std::string& epanet, const std::string& caudal,
             const std::vector<std::string>& models, int days) {
    fmt::print("{:<20}{:>10}{:>30}{:>27}\n", "", "EPANET", "Times as fast", "Peak memory, MB");
    fmt::print("{:<20}{:>10}{:>10}{:>10}{:>10}{:>9}{:>9}{:>9}\n", "Model", "ms", "CPU, 1",
               "1 thread", "2 threads", "EPANET", "1", "2");
    std::array<double, 3> log_sums{};
    std::array<double, 3> least{};
    least.fill(std::numeric_limits<double>::infinity());
    for (const std::string& given : models) {
        const std::string model = days > 0 ? aged_model : given;
        if (days > 0) {
            write_aged(given, days);
        }
        Cost theirs;
        Cost alone;
        Cost paired;
        for (int round = 0; !is_enough(round, theirs.cpu_seconds); ++round) {
            measure({epanet, model, report, results}, theirs);
            measure({caudal, model, report, results, "--threads", "1"}, alone);
            measure({caudal, model, report, results, "--threads", "2"}, paired);
        }
        const std::array ratios{theirs.cpu_seconds / alone.cpu_seconds,
                                theirs.seconds / alone.seconds, theirs.seconds / paired.seconds};
        for (std::size_t at = 0; at < ratios.size(); ++at) {
            log_sums.at(at) += std::log(ratios.at(at)) / static_cast<double>(models.size());
            least.at(at) = std::min(least.at(at), ratios.at(at));
        }
        fmt::print("{:<20.20}{:10.1f}{:10.2f}{:10.2f}{:10.2f}{:9.1f}{:9.1f}{:9.1f}\n",
                   std::filesystem::path{given}.stem().string(), 1e3 * theirs.seconds, ratios[0],
                   ratios[1], ratios[2], theirs.megabytes, alone.megabytes, paired.megabytes);
    }
    fmt::print("{:<30}{:10.2f}{:10.2f}{:10.2f}\n", "Geometric mean", std::exp(log_sums[0]),
               std::exp(log_sums[1]), std::exp(log_sums[2]));
    fmt::print("{:<30}{:10.2f}{:10.2f}{:10.2f}\n", "Least", least[0], least[1], least[2]);
    if (days > 0) {
        std::filesystem::remove(aged_model);
    }
}

}  // namespace

int main(int argc, char** argv) {
    try {
        const bool ages = argc > 4 && std::string_view{argv[3]} == "--age";
        const int first_model = ages ? 5 : 3;
        if (argc <= first_model) {
            throw std::runtime_error{
                "usage: bench_runs RUNEPANET CAUDAL [--age DAYS] MODEL.inp..."};
        }
        compare(argv[1], argv[2], {argv + first_model, argv + argc}, ages ? std::stoi(argv[4]) : 0);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
