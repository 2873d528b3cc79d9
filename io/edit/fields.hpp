#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/editing.hpp"
#include "io/edit/row_groups.hpp"
#include "io/edit/typed.hpp"

// The values of a model as a form shows them: with labels, as text, and in the model's units.

namespace caudal::edit {

struct FieldChoice {
    std::string value;
    std::string label;
};
using FieldChoices = std::vector<FieldChoice>;

struct Field {
    enum class Type : std::uint8_t { number, time, text, lines, choice };
    template <class Result>
    using Reader = std::function<Result(const Network&, Index)>;

    std::string name;
    std::string label;
    Type type = Type::text;
    Reader<std::string> get = {};
    /// Throws `Refusal` or `EditError`. The field "id" has none, since that is a renaming.
    std::function<void(Editor&, Index, std::string_view)> set = {};
    Reader<bool> applies = [](const Network&, Index) { return true; };
    Reader<std::string> unit = [](const Network&, Index) { return std::string{}; };
    Reader<FieldChoices> choices = {};
    std::string group = {};
    std::string notice = {};  ///< What must be said to one who changes it.
};

/// In the order of a form. The model is element zero of its scope.
std::vector<Field> fields_of(Scope scope, const Language& say);

/// Throws a `Refusal` if there is none.
Index index_of(const Network& network, const Subject& subject, const Language& say);
/// As "Pipe 10".
std::string heading_of(const Network& network, Scope scope, Index element, const Language& say);
/// The same at the start of a sentence, where some languages need an article.
std::string name_in_sentence(const Network& network, Scope scope, Index element,
                             const Language& say);

struct CurveAxes {
    std::string_view kind;  ///< As a key.
    std::string x;
    std::string y;
};
CurveAxes axes_of(CurveKind kind, const Units& units, const Language& say);

}  // namespace caudal::edit
