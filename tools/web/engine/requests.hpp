#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "io/studies/studies.hpp"

// What the page may ask of the engine. A request depends only on its arguments and on the files in
// the current folder, and its answer is JSON and any files that it writes there. The page holds
// everything that is worth keeping, so an engine may be thrown away at any moment.

namespace caudal::web {

using Json = nlohmann::json;

/// Takes `{"name": ..., "arguments": {...}}`. Gives `{"answer": ...}`, or `{"error": text}` with
/// `"memory": true` if that ran out.
std::string answer(std::string_view request, studies::Monitor& monitor);

struct RequestKind {
    std::string_view name;
    Json (*serve)(const Json& arguments, studies::Monitor& monitor);
};

std::vector<RequestKind> model_requests();
std::vector<RequestKind> study_requests();

}  // namespace caudal::web
