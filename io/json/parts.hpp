#pragma once

#include <nlohmann/json.hpp>

#include "engine/model/diagnostic.hpp"
#include "engine/model/network.hpp"

// What the JSON documents share. Only this folder may include it.

namespace caudal::json {

using Json = nlohmann::ordered_json;

Json or_null(std::optional<Seconds> time);
Json element_json(const Network& network, const ElementRef& element);
Json diagnostics_json(const Network& network, std::span<const Diagnostic> diagnostics);

/// A whole file.
std::string text_of(const Json& document);

}  // namespace caudal::json
