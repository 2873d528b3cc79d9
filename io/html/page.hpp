#pragma once

#include "io/report/document.hpp"

namespace caudal::html {

/// One page that needs no other file and no network.
std::string page_of(const report::Document& document);

}  // namespace caudal::html
