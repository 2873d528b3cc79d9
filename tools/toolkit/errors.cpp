#include "tools/toolkit/errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace caudal::toolkit {
namespace {

struct Meaning {
    int code;
    std::string_view text;
};

constexpr auto meanings = std::to_array<Meaning>({
    {0, "no error"},
    {1, "the hydraulics did not converge"},
    {2, "the hydraulics converged only with statuses frozen, and may be unstable"},
    {3, "junctions with a demand are cut off from every source"},
    {4, "a pump cannot give the head or flow that is asked of it"},
    {5, "a valve cannot reach its setting"},
    {6, "junctions with a demand have negative pressures"},
    {101, "out of memory"},
    {102, "no project is open"},
    {103, "the hydraulic solver is not open"},
    {104, "there are no hydraulics to work from"},
    {105, "the water quality solver is not open and initialised"},
    {106, "there are no saved results to report"},
    {107, "the hydraulics come from a file, and cannot be solved"},
    {108, "a hydraulics file cannot be used while the solver is open"},
    {110, "the network's hydraulics cannot be solved; the report says why"},
    {120, "the network's water quality cannot be solved"},
    {200, "the model has errors; the report lists them"},
    {201, "syntax error"},
    {202, "a number is not valid"},
    {203, "there is no such node"},
    {204, "there is no such link"},
    {205, "there is no such pattern"},
    {206, "there is no such curve"},
    {207, "a check valve cannot be controlled, nor a GPV given a setting"},
    {208, "the limits of pressure-driven demand are not valid"},
    {209, "the value is not valid for this property of a node"},
    {211, "the value is not valid for this property of a link"},
    {212, "there is no such node to trace"},
    {213, "the value is not valid for this option"},
    {214, "a line is too long"},
    {215, "the ID is already in use"},
    {216, "the link is not a pump"},
    {217, "a pump's energy data are not valid"},
    {219, "a PRV, PSV or FCV cannot join a tank or a reservoir"},
    {220, "the valve conflicts with one next to it"},
    {221, "a rule's clause is out of place"},
    {222, "a link starts and ends at the same node"},
    {223, "the network has too few nodes"},
    {224, "the network has no tank or reservoir"},
    {225, "the tank's levels do not fit each other or its volume curve"},
    {226, "a pump has neither a head curve nor a power"},
    {227, "a pump's head curve is not valid"},
    {230, "a curve's x values do not increase"},
    {231, "a curve has no points"},
    {232, "a pattern has no factors"},
    {233, "some junctions have no link"},
    {234, "a junction has no link"},
    {240, "the node has no water quality source"},
    {241, "there is no such control"},
    {250, "the text is not in the form expected"},
    {251, "an argument is an unknown code or a null pointer"},
    {252, "an ID needs 1 to 31 bytes, with no blank or semicolon, and no quote at its start"},
    {253, "there is no such demand"},
    {254, "the node has no coordinates"},
    {255, "there is no such vertex"},
    {257, "there is no such rule"},
    {258, "the rule has no such clause"},
    {259, "the node still has links"},
    {260, "the trace node cannot be deleted"},
    {261, "a control or a rule names the node or link"},
    {262, "this cannot be changed while a solver is open"},
    {263, "the node is not a tank"},
    {264, "the link is not a valve"},
    {299, "a section's name is not known"},
    {301, "the model, report and results must be different files"},
    {302, "the input file cannot be opened"},
    {303, "the report file cannot be opened"},
    {304, "the results file cannot be opened"},
    {305, "the hydraulics file cannot be opened"},
    {306, "the hydraulics file is not that of this network and duration"},
    {307, "the saved hydraulics cannot be read"},
    {308, "results cannot be written"},
    {309, "the report cannot be written"},
});

}  // namespace

void fail(Error error) {
    throw Failure{error};
}

std::string message_of(int code) {
    const auto meaning = std::ranges::find(meanings, code, &Meaning::code);
    if (meaning == meanings.end()) {
        return "";
    }
    return code > 0 && code < 100 ? fmt::format("WARNING: {}", meaning->text)
                                  : fmt::format("Error {}: {}", code, meaning->text);
}

}  // namespace caudal::toolkit
