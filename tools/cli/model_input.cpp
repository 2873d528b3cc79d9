#include "tools/cli/model_input.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/screen/diagnostics.hpp"
#include "io/text/encoding.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {

Parameter model_parameter() {
    return {"MODEL", "FILE", "EPANET model (.inp)"};
}

Parameter pump_curves_parameter() {
    return {"--pump-curves", "quadratic", "Fit a quadratic to each curve of three points or more"};
}

Parameter encoding_parameter() {
    return {"--encoding", "NAME", "The model's, if not UTF-8 or Windows-1252"};
}

std::optional<Model> read_model(const Arguments& arguments) {
    inp::ReadOptions options;
    if (const auto curves = arguments.find("--pump-curves")) {
        if (*curves != "quadratic") {
            throw UsageError{fmt::format(R"(--pump-curves takes "quadratic", not "{}")", *curves)};
        }
        options.quadratic_pumps = true;
    }
    if (const auto name = arguments.find("--encoding")) {
        options.encoding = encoding_named(*name);
        if (!options.encoding) {
            throw UsageError{fmt::format(R"(--encoding takes one of {}, not "{}")",
                                         fmt::join(encoding_names(), ", "), *name)};
        }
    }
    const std::string& file = arguments.at("MODEL");
    inp::ReadResult result = inp::read_file(file, options);
    if (!result.network) {
        print_refusal(result.diagnostics);
        return std::nullopt;
    }
    return Model{file, std::move(*result.network), std::move(result.diagnostics), result.checksum};
}

void print_refusal(const Diagnostics& diagnostics) {
    const auto errors = std::count_if(diagnostics.begin(), diagnostics.end(), [](const auto& each) {
        return each.severity() == Severity::error;
    });
    print_error(fmt::format("{}caudal: {}; nothing was written\n",
                            screen::list_diagnostics(diagnostics),
                            screen::counted(errors, "error")));
}

}  // namespace caudal::cli
