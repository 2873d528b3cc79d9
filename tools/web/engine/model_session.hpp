#pragma once

#include "io/edit/fields.hpp"
#include "io/edit/model_file.hpp"
#include "tools/web/engine/requests.hpp"

// What the requests about a model share. page/protocol/model.ts gives their arguments and answers.

namespace caudal::web::model {

const Language& language_of(const Json& arguments);
std::optional<TextEncoding> encoding_of(const Json& arguments);

/// The model that the arguments name. The last one is remembered, and is not read again if its
/// bytes are the same.
edit::OpenedFile opened_model(const Json& arguments);
/// Writes its file for the page, and remembers it.
void hand_back(const edit::SharedFile& file);

void write_file(const std::string& name, std::string_view bytes);

edit::Subject subject_in(const Json& reference);
Json reference_to(const edit::Subject& subject);
template <class Element>
Json ids_of(const std::vector<Element>& elements) {
    Json ids = Json::array();
    for (const Element& element : elements) {
        ids.push_back(element.id);
    }
    return ids;
}

/// Their elements are those of the file's network.
Json diagnostics_of(const Diagnostics& diagnostics, const edit::ModelFile& file,
                    const Language& say);

/// An `Opened`. It writes the files of the view.
Json view_of(const edit::OpenedFile& opened, const Language& say);

// The requests.
Json open(const Json& arguments, studies::Monitor& monitor);
Json create(const Json& arguments, studies::Monitor& monitor);
Json revise(const Json& arguments, studies::Monitor& monitor);
Json properties(const Json& arguments, studies::Monitor& monitor);
Json table(const Json& arguments, studies::Monitor& monitor);
Json doctor(const Json& arguments, studies::Monitor& monitor);
Json run(const Json& arguments, studies::Monitor& monitor);

}  // namespace caudal::web::model
