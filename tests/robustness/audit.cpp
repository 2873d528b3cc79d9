// Recomputes the residuals of every period in a results file, independently of the solver.

#include <fmt/core.h>

#include "io/inp/reader.hpp"
#include "io/out/reader.hpp"
#include "tests/support/residuals.hpp"

int main(int count, char** arguments) try {
    using namespace caudal;
    if (count != 3) {
        std::fputs("usage: audit MODEL.inp RESULTS.out\n", stderr);
        return 2;
    }
    const Network network = inp::read_file(arguments[1]).network.value();
    const Times times = network.times.effective();
    out::Reader results{arguments[2]};
    const std::int64_t periods = results.contents().trailer.periods;
    bool sound = periods == (times.duration - times.report_start) / times.report_step + 1;
    if (!sound) {
        fmt::print("{}: the run did not reach its end\n", arguments[1]);
    }
    for (std::int64_t period = 0; period < periods; ++period) {
        const AuditedResults solution = AuditedResults::of(network, results.period(period));
        if (const std::string faults = faults_of(network, solution, {0.15, 2e-4});
            !faults.empty()) {
            fmt::print("{}, period {}:\n{}", arguments[1], period, faults);
            sound = false;
        }
    }
    return sound ? 0 : 1;
} catch (const std::exception& error) {
    std::fprintf(stderr, "audit: %s\n", error.what());
    return 1;
}
