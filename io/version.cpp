#include "io/version.hpp"

namespace caudal {

std::string_view version() {
    return CAUDAL_VERSION;
}

}  // namespace caudal
