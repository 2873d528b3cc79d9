#include <csignal>
#include <new>

#include "io/files/output_file.hpp"
#include "io/text/printable.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {
namespace {

std::vector<Command> commands() {
    return {
        run_command(),   batch_command(), convert_command(),     surge_command(),
        check_command(), pump_command(),  source_head_command(), fire_flow_command(),
    };
}

Exit complain(std::string_view cause, Exit status) {
    print_error("caudal: ");
    print_error(printable(cause));
    print_error("\n");
    return status;
}

Exit run_program(std::span<char*> words) {
    // These would kill the program and strand its temporary files. Ignored, they fail a write.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        return dispatch(commands(), {words.begin(), words.end()});
    } catch (const UsageError& error) {
        complain(error.what(), Exit::bad_input);
        print_error("See \"caudal --help\".\n");
        return Exit::bad_input;
    } catch (const files::PathError& error) {
        return complain(error.what(), Exit::bad_input);
    } catch (const Interrupted& interrupted) {
        std::raise(interrupted.signal);  // So that a shell's loop stops too.
        return Exit::failed;
    } catch (const std::bad_alloc&) {
        return complain("out of memory", Exit::failed);
    } catch (const std::exception& error) {
        return complain(error.what(), Exit::failed);
    }
}

}  // namespace
}  // namespace caudal::cli

int main(int argc, char** argv) {
    return static_cast<int>(caudal::cli::run_program({argv + 1, argv + argc}));
}
