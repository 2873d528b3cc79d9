#pragma once

#include <cstdint>

namespace caudal {

/// A position in an array of nodes, links or the like. 32 bits halve the memory traffic of the
/// solver's index arrays.
using Index = std::uint32_t;

/// The number of items in a container, for loops that count in `Index`.
template <class Container>
Index count_of(const Container& items) {
    return static_cast<Index>(items.size());
}

}  // namespace caudal
