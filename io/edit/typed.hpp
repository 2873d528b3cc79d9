#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "engine/model/properties.hpp"
#include "io/language/language.hpp"

// Reads what a person types into a form.

namespace caudal::edit {

/// Says why an edit cannot be made, in the reader's language.
struct Refusal : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// Each throws a `Refusal`.

/// With a decimal point or a decimal comma.
double typed_number(std::string_view text, Property::Bound bound, const Language& say);
int typed_count(std::string_view text, Property::Bound bound, const Language& say);
Seconds typed_time(std::string_view text, Property::Bound bound, const Language& say);
/// Free text of one line.
std::string typed_line(std::string_view text, const Language& say);
/// What a row can hold as one word, such as a tag. It may be empty.
std::string typed_word(std::string_view text, const Language& say);
/// One that EPANET can read too.
std::string typed_id(std::string_view text, const Language& say);

}  // namespace caudal::edit
