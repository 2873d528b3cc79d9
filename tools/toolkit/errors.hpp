#pragma once

#include <cstdint>
#include <string>

namespace caudal::toolkit {

/// EPANET's numbers. `message_of` says what each means.
enum class Error : std::int16_t {
    out_of_memory = 101,
    no_network = 102,
    hydraulics_not_open = 103,
    no_hydraulics = 104,
    quality_not_open = 105,
    no_results = 106,
    hydraulics_from_file = 107,
    hydraulics_open = 108,
    unsolvable = 110,
    faulty_model = 200,
    syntax = 201,
    bad_number = 202,
    no_node = 203,
    no_link = 204,
    no_pattern = 205,
    no_curve = 206,
    uncontrollable = 207,
    bad_pressure_limits = 208,
    bad_node_value = 209,
    bad_link_value = 211,
    no_trace_node = 212,
    bad_option = 213,
    duplicate_id = 215,
    not_a_pump = 216,
    too_few_nodes = 223,
    no_sources = 224,
    bad_tank_levels = 225,
    curve_out_of_order = 230,
    unconnected = 233,
    no_quality_source = 240,
    no_control = 241,
    bad_format = 250,
    bad_argument = 251,
    bad_id = 252,
    no_demand = 253,
    no_coordinates = 254,
    no_vertex = 255,
    no_rule = 257,
    no_clause = 258,
    node_has_links = 259,
    is_trace_node = 260,
    in_operations = 261,
    solver_open = 262,
    not_a_tank = 263,
    not_a_valve = 264,
    same_files = 301,
    cannot_open_input = 302,
    cannot_open_report = 303,
    cannot_open_results = 304,
    cannot_open_hydraulics = 305,
    foreign_hydraulics = 306,
    cannot_read_hydraulics = 307,
    cannot_save_results = 308,
    cannot_write_report = 309,
};

/// Ends a call with an error. It is caught at the library's edge.
struct Failure {
    Error error;
};

[[noreturn]] void fail(Error error);

inline void require(bool condition, Error error) {
    if (!condition) {
        fail(error);
    }
}

/// Of an error or a warning, with its label. Empty for a number that is neither.
std::string message_of(int code);

}  // namespace caudal::toolkit
