#pragma once

#include "io/report/document.hpp"

namespace caudal::json {

/// The verdict, the headline figures, and each table as a list of objects.
std::string summary_of(const report::Document& document);

/// The network in its own coordinates, with a property for each keyed column of the tables. These
/// have a row for each node and for each link, or none.
std::string geojson_of(const Network& network, const report::Table& nodes,
                       const report::Table& links);

}  // namespace caudal::json
