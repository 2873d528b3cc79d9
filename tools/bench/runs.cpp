// Times whole runs of EPANET's program and of Caudal in turn, and compares their peak memory.
//
// Each is a process that reads the model, solves hydraulics and water quality, and writes a report
// and a results file in the present folder. The least time of up to five rounds counts.

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

constexpr int most_rounds = 5;
constexpr double enough_seconds = 5.0;  // Of EPANET's, on one model.
constexpr const char* report = "bench_runs.rpt";
constexpr const char* results = "bench_runs.out";

struct Cost {
    double seconds = std::numeric_limits<double>::infinity();
    double cpu_seconds = std::numeric_limits<double>::infinity();
    double megabytes = 0.0;
};

double seconds_of(const timeval& time) {
    return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
}

void measure(std::vector<std::string> command, Cost& best) {
    std::vector<char*> words(command.size() + 1);
    std::transform(command.begin(), command.end(), words.begin(),
                   [](std::string& word) { return word.data(); });
    const auto start = std::chrono::steady_clock::now();
    const pid_t child = ::fork();
    if (child == 0) {
        const int nowhere = ::open("/dev/null", O_WRONLY);
        ::dup2(nowhere, STDOUT_FILENO);
        ::dup2(nowhere, STDERR_FILENO);
        ::execv(words[0], words.data());
        ::_exit(127);
    }
    int status = 0;
    rusage usage{};
    if (child < 0 || ::wait4(child, &status, 0, &usage) < 0 || status != 0) {
        throw std::runtime_error{fmt::format("{} failed on {}", command[0], command[1])};
    }
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    best.seconds = std::min(best.seconds, taken.count());
    best.cpu_seconds =
        std::min(best.cpu_seconds, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime));
    best.megabytes = std::max(best.megabytes, static_cast<double>(usage.ru_maxrss) / 1024.0);
    std::filesystem::remove(report);
    std::filesystem::remove(results);
}

void compare(const std::string& epanet, const std::string& caudal,
             const std::vector<std::string>& models) {
    fmt::print("{:<20}{:>10}{:>30}{:>27}\n", "", "EPANET", "Times as fast", "Peak memory, MB");
    fmt::print("{:<20}{:>10}{:>10}{:>10}{:>10}{:>9}{:>9}{:>9}\n", "Model", "ms", "CPU, 1",
               "1 thread", "2 threads", "EPANET", "1", "2");
    std::array<double, 3> log_sums{};
    for (const std::string& model : models) {
        Cost theirs;
        Cost alone;
        Cost paired;
        for (int round = 0;
             round == 0 || (round < most_rounds && round * theirs.cpu_seconds < enough_seconds);
             ++round) {
            measure({epanet, model, report, results}, theirs);
            measure({caudal, model, report, results, "--threads", "1"}, alone);
            measure({caudal, model, report, results, "--threads", "2"}, paired);
        }
        const std::array ratios{theirs.cpu_seconds / alone.cpu_seconds,
                                theirs.seconds / alone.seconds, theirs.seconds / paired.seconds};
        for (std::size_t at = 0; at < ratios.size(); ++at) {
            log_sums.at(at) += std::log(ratios.at(at)) / static_cast<double>(models.size());
        }
        fmt::print("{:<20}{:10.0f}{:10.2f}{:10.2f}{:10.2f}{:9.1f}{:9.1f}{:9.1f}\n",
                   std::filesystem::path{model}.stem().string(), 1e3 * theirs.seconds, ratios[0],
                   ratios[1], ratios[2], theirs.megabytes, alone.megabytes, paired.megabytes);
    }
    fmt::print("{:<30}{:10.2f}{:10.2f}{:10.2f}\n", "Geometric mean", std::exp(log_sums[0]),
               std::exp(log_sums[1]), std::exp(log_sums[2]));
}

}  // namespace

int main(int argc, char** argv) {
    try {
        if (argc < 4) {
            throw std::runtime_error{"usage: bench_runs RUNEPANET CAUDAL MODEL.inp..."};
        }
        compare(argv[1], argv[2], {argv + 3, argv + argc});
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
