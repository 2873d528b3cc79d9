#include "io/files/staged_outputs.hpp"
#include "io/inp/writer.hpp"
#include "io/screen/diagnostics.hpp"
#include "tools/cli/model_input.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {
namespace {

Exit convert(const Arguments& arguments) {
    std::optional<Model> model = read_model(arguments);
    if (!model) {
        return Exit::bad_input;
    }
    Diagnostics& diagnostics = model->diagnostics;
    if (arguments.has("--epanet")) {
        const Diagnostics changes = inp::restrict_to_epanet(model->network);
        diagnostics.insert(diagnostics.end(), changes.begin(), changes.end());
    }
    if (has_errors(diagnostics)) {
        print_refusal(diagnostics);
        return Exit::bad_input;
    }
    const std::string text = inp::write_text(model->network);
    files::StagedOutputs outputs;
    outputs.protect(model->file);
    outputs.open(arguments.at("OUTPUT")).write(text);
    outputs.commit();
    print_error(screen::list_diagnostics(diagnostics));
    return Exit::done;
}

}  // namespace

Command convert_command() {
    return {"convert",
            "Read a model and write it again in standard form",
            {model_parameter(),
             {"OUTPUT", "FILE", "The model to write (.inp)"},
             {"--epanet", "", "Replace what stock EPANET cannot read"},
             pump_curves_parameter(),
             encoding_parameter()},
            convert};
}

}  // namespace caudal::cli
