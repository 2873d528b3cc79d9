#include "tools/web/engine/requests.hpp"

#include <new>

namespace caudal::web {
namespace {

Json serve(const Json& request, studies::Monitor& monitor) {
    const std::string name = request.at("name");
    for (const auto& kinds : {model_requests(), study_requests()}) {
        for (const RequestKind& kind : kinds) {
            if (kind.name == name) {
                return kind.serve(request.at("arguments"), monitor);
            }
        }
    }
    throw std::invalid_argument{"there is no request named " + name};
}

}  // namespace

std::string answer(std::string_view request, studies::Monitor& monitor) {
    const auto text_of = [](const Json& reply) {
        return reply.dump(-1, ' ', false, Json::error_handler_t::replace);
    };
    try {
        return text_of({{"answer", serve(Json::parse(request), monitor)}});
    } catch (const std::bad_alloc& error) {
        return text_of({{"error", error.what()}, {"memory", true}});
    } catch (const std::exception& error) {
        return text_of({{"error", error.what()}});
    }
}

}  // namespace caudal::web
