#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "engine/model/links.hpp"
#include "engine/model/times.hpp"

namespace caudal {

/// A status, or a number in SI: a setting, a speed, or the threshold of a premise.
using StatusOrValue = std::variant<LinkStatus, double>;

struct Action {
    Index link = 0;
    StatusOrValue target;
};

/// A simple control: one action on one trigger.
struct Control {
    enum class Trigger : std::uint8_t { below, above, elapsed_time, time_of_day };

    Action action;
    Trigger trigger = Trigger::elapsed_time;
    Index node = 0;      ///< For `below` and `above`.
    double level = 0.0;  ///< m above the node's elevation: a tank's level or a junction's pressure.
    Seconds time = 0;
    bool enabled = true;

    [[nodiscard]] bool watches_node() const {
        return trigger == Trigger::below || trigger == Trigger::above;
    }
};

struct Premise {
    enum class Subject : std::uint8_t { node, link, system };
    enum class Attribute : std::uint8_t {
        demand,
        head,
        level,
        pressure,
        fill_time,
        drain_time,
        flow,
        status,
        setting,
        elapsed_time,
        time_of_day,
    };
    enum class Relation : std::uint8_t { equal, unequal, at_most, at_least, below, above };

    bool is_alternative = false;  ///< Joined to the premise before it by OR, which binds first.
    Subject subject = Subject::system;
    Index element = 0;
    Attribute attribute = Attribute::elapsed_time;
    Relation relation = Relation::equal;
    StatusOrValue value;

    [[nodiscard]] bool is_on_time() const {
        return attribute == Attribute::elapsed_time || attribute == Attribute::time_of_day;
    }
};

struct Rule {
    std::string id;
    std::vector<Premise> premises;
    std::vector<Action> then_actions;
    std::vector<Action> else_actions;
    double priority = 0.0;
    bool enabled = true;
};

}  // namespace caudal
