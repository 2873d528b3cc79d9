#pragma once

#include <string>
#include <string_view>

#include "engine/model/network.hpp"

// What EPANET's reports call things. Programs that read reports look for these very words.

namespace caudal::rpt {

std::string_view word_for(const Node& node);
std::string_view word_for(const Link& link);
std::string_view word_for(LinkStatus status);
std::string_view word_for(Quantity quantity);
std::string_view word_for(Statistic statistic);
std::string_view word_for(FrictionFormula formula);
std::string unit_word(Quantity quantity, const Network& network);

/// As "Pump 9".
std::string titled(const Link& link);

}  // namespace caudal::rpt
