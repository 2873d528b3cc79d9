#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "engine/model/network.hpp"

// A network's values by name, as scenarios and scripts change them. The names are public.

namespace caudal {

/// A number in SI, a flag, a word or an ID, or a pattern's factors. An empty ID stands for none.
using PropertyValue = std::variant<double, bool, std::string, std::vector<double>>;

struct Property {
    enum class Scope : std::uint8_t { model, node, link, pattern };
    /// Those up to `setting` are numbers.
    enum class Type : std::uint8_t {
        number,
        count,
        time,
        length,
        diameter,
        roughness,
        flow,
        pressure,
        volume,
        power,
        emitter,
        setting,
        flag,
        text,
        factors,
    };
    enum class Bound : std::uint8_t { none, not_negative, positive };

    Scope scope = Scope::model;
    std::string_view name;
    Type type = Type::number;
    Bound bound = Bound::none;
    /// Whether the element has it. The model is element zero of its scope.
    bool (*applies)(const Network&, Index) = nullptr;
    PropertyValue (*get)(const Network&, Index) = nullptr;
    void (*store)(Network&, Index, const PropertyValue&) = nullptr;

    [[nodiscard]] bool is_number() const { return type <= Type::setting; }
    [[nodiscard]] bool admits(double value) const;
    /// The unit in which the model writes it.
    [[nodiscard]] Unit unit(const Network& network, Index element) const;
    /// Takes a value of the property's type, for an element that it applies to. Throws `EditError`
    /// for one that is out of range or names nothing.
    void set(Network& network, Index element, const PropertyValue& value) const;
};

std::span<const Property> all_properties();
/// Null if there is none.
const Property* find_property(Property::Scope scope, std::string_view name);

/// As "pipe P1", or "the model".
std::string describe(const Network& network, Property::Scope scope, Index element);

}  // namespace caudal
