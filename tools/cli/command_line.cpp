#include "tools/cli/command_line.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <filesystem>

#include "io/text/ascii.hpp"
#include "io/version.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {
namespace {

constexpr const char* footer = R"(EPANET's command line works too:
  caudal MODEL.inp [REPORT.rpt [RESULTS.out]]

"caudal COMMAND --help" lists a command's options. With no output option,
a command prints a summary.
Exit status: 0 done, 1 the simulation failed, 2 bad input or usage,
3 a design check failed.)";

bool is_option(std::string_view word) {
    return word.starts_with('-');
}

/// Turns "MODEL [REPORT [RESULTS]] ..." into "run MODEL --rpt REPORT --out RESULTS ...".
void expand_epanet_form(std::span<const Command> commands, std::vector<std::string>& words) {
    const std::string first = words.front();
    const auto is_named = [&first](const Command& command) { return command.name == first; };
    if (is_option(first) || std::any_of(commands.begin(), commands.end(), is_named)) {
        return;
    }
    std::error_code error;
    if (first.find_first_of("./\\") == std::string::npos &&
        !std::filesystem::exists(first, error)) {
        const auto near = std::find_if(commands.begin(), commands.end(), [&](const Command& each) {
            return edit_distance(each.name, first) <= 2;
        });
        throw UsageError{fmt::format(
            "\"{}\" is neither a command nor a file{}", first,
            near != commands.end() ? fmt::format("; did you mean \"{}\"?", near->name) : "")};
    }
    auto next = words.begin() + 1;
    for (const char* option : {"--rpt", "--out"}) {
        if (next != words.end() && !is_option(*next)) {
            // To EPANET, an empty name asks for no file.
            next = next->empty() ? words.erase(next) : words.insert(next, option) + 2;
        }
    }
    words.insert(words.begin(), "run");
}

/// The parser would take "-html" for "-h" and more, and end well having done nothing.
void refuse_single_dashes(std::span<const Parameter> parameters,
                          std::span<const std::string> words) {
    study::Names options{"--help", "--version"};
    for (const Parameter& parameter : parameters) {
        if (is_option(parameter.name)) {
            options.push_back(parameter.name);
        }
    }
    bool is_value = false;
    for (const std::string& word : words) {
        if (word == "--") {
            return;
        }
        if (!is_value && word.size() > 2 && is_option(word) && is_letter(word[1])) {
            throw UsageError{
                fmt::format("{} is not an option{}", word,
                            study::suggestion('-' + word.substr(0, word.find('=')), options))};
        }
        const auto named = std::ranges::find(parameters, word, &Parameter::name);
        is_value = is_option(word) && named != parameters.end() && !named->value.empty();
    }
}

/// Declaring every option would take longer than solving a small model. So an option is declared
/// only if the words may hold it, or may ask for help.
void declare(CLI::App& parser, const Command& command, std::span<const std::string> words) {
    const auto may_hold = [words](std::string_view option) {
        return std::ranges::any_of(words,
                                   [&](const auto& word) { return word.starts_with(option); });
    };
    const bool needs_all = may_hold("-h") || may_hold("--help");
    for (const Parameter& parameter : command.parameters) {
        if (is_option(parameter.name) && !needs_all && !may_hold(parameter.name)) {
            continue;
        }
        const std::string name{parameter.name};
        const std::string value{parameter.value};
        const std::string help{parameter.help};
        if (is_option(name) && value.empty()) {
            parser.add_flag(name, help)->disable_flag_override();
        } else {
            parser.add_option(name, help)->type_name(value)->required(!is_option(name));
        }
    }
}

Arguments arguments_of(const CLI::App& parser, const Command& command) {
    Arguments arguments;
    for (const Parameter& parameter : command.parameters) {
        const std::string name{parameter.name};
        const CLI::Option* option = parser.get_option_no_throw(name);
        if (option == nullptr || option->results().empty()) {
            continue;
        }
        const std::vector<std::string>& given = option->results();
        // "--rpt --out" has lost a file name; it does not ask for a report called "--out".
        if (given.front().empty() || given.front().starts_with("--")) {
            throw UsageError{fmt::format("{} needs a value", name)};
        }
        if (given.size() > 1) {
            throw UsageError{fmt::format("{} is given more than once", name)};
        }
        arguments.values[name] = given.front();
    }
    return arguments;
}

}  // namespace

Ending dispatch(std::span<const Command> commands, std::vector<std::string> words) {
    CLI::App app{"Caudal simulates pressurised water networks from EPANET models.", "caudal"};
    app.set_version_flag("--version", fmt::format("caudal {}", version()));
    app.require_subcommand(0, 1);
    app.allow_windows_style_options(false);  // A word that starts with "/" is a path.
    if (!words.empty()) {
        expand_epanet_form(commands, words);
    }
    const auto named =
        std::ranges::find(commands, words.empty() ? "" : words.front(), &Command::name);
    refuse_single_dashes(named != commands.end() ? named->parameters : std::vector<Parameter>{},
                         words);
    for (const Command& command : named != commands.end() ? std::span{named, 1} : commands) {
        declare(*app.add_subcommand(command.name, command.help), command, words);
    }
    app.footer(footer);
    if (words.empty()) {
        print_error(app.help());
        return Ending::bad_input;
    }
    std::reverse(words.begin(), words.end());
    try {
        app.parse(words);
    } catch (const CLI::CallForHelp&) {
        print(app.help());
        return Ending::done;
    } catch (const CLI::CallForVersion&) {
        print(app.version() + '\n');
        return Ending::done;
    } catch (const CLI::ParseError& error) {
        throw UsageError{error.what()};
    }
    if (app.get_subcommands().empty()) {
        throw UsageError{"a command is required"};
    }
    const CLI::App& parser = *app.get_subcommands().front();
    const Command& command = *std::ranges::find(commands, parser.get_name(), &Command::name);
    return command.execute(arguments_of(parser, command));
}

}  // namespace caudal::cli
