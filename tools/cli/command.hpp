#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

// A subcommand is plain data, so that only command_line.cpp need compile the argument parser.

namespace caudal::cli {

enum class Exit : std::uint8_t { done = 0, failed = 1, bad_input = 2, check_failed = 3 };

/// The command line asks for what cannot be done. Ends the program with `Exit::bad_input`.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

struct Parameter {
    /// "--name" is an option. Any other is a positional argument, and is required.
    std::string name;
    std::string value;  ///< What help calls the value. An option without one is a switch.
    std::string help;
};

/// What the user gave, by parameter name.
struct Arguments {
    std::map<std::string, std::string, std::less<>> values;

    [[nodiscard]] bool has(std::string_view name) const { return values.contains(name); }
    [[nodiscard]] std::optional<std::string> find(std::string_view name) const {
        const auto found = values.find(name);
        return found != values.end() ? std::optional{found->second} : std::nullopt;
    }
    /// Of a positional argument.
    [[nodiscard]] const std::string& at(const std::string& name) const { return values.at(name); }
};

struct Command {
    std::string name;
    std::string help;
    std::vector<Parameter> parameters;
    Exit (*execute)(const Arguments&) = nullptr;
};

Command run_command();
Command batch_command();
Command convert_command();
Command surge_command();
Command check_command();
Command pump_command();
Command source_head_command();
Command fire_flow_command();

}  // namespace caudal::cli
