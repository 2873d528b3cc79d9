#pragma once

#include "io/report/document.hpp"

namespace caudal::screen {

/// The verdict, the headline figures, and the first rows of the tables that answer the question.
std::string summary_of(const report::Document& document);

}  // namespace caudal::screen
