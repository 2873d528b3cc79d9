#include "io/forms/form.hpp"

#include <algorithm>

#include "io/forms/list.hpp"
#include "io/forms/study_text.hpp"
#include "io/inp/reader.hpp"
#include "io/text/ascii.hpp"
#include "io/text/printable.hpp"

namespace caudal::forms {
namespace {

using studies::StudyKind;

FormKind form_for(const StudyKind& kind, const Language& say) {
    const std::vector<FormKind> all = all_forms(say);
    const auto found = std::ranges::find(all, kind.name, &FormKind::study);
    return found != all.end() ? *found
                              : FormKind{kind.name,
                                         {kind.name, say.message(kind.help)},
                                         [](Interview& form) { form.put_model(); }};
}

bool takes(const StudyKind& kind, std::string_view parameter) {
    return std::ranges::count(kind.parameters, parameter, &studies::Parameter::name) > 0;
}

/// Without its ending, or the folders of any system.
std::string stem_of(std::string_view path) {
    path.remove_prefix(path.find_last_of("/\\") + 1);
    return std::string{path.substr(0, path.rfind('.'))};
}

void ask_of_every_study(Interview& form, const StudyKind& kind) {
    const Language& say = form.say;
    if (takes(kind, "STUDY") && takes(kind, "--html")) {
        form.group("heading", say("Heading of the report"), Interview::Role::folded);
        form.table("");
        form.put(form.text({"title", say("Title")}));
        form.put(form.text({"project", say("Project")}));
        form.put(form.text({"author", say("Author")}));
    }
    form.group("files", say("Files"), Interview::Role::folded_options);
    if (takes(kind, "--html")) {
        form.put_output("--html", ".html");
    }
    if (takes(kind, "--json")) {
        form.put_output("--json", ".json");
    }
    // The tables of a study that can record less are those of every step, and may be vast.
    if (takes(kind, "--csv") &&
        (!takes(kind, "--record-every") || form.flag({"csv", say("Write tables of every step")}))) {
        form.put_output("--csv", "-tables");
        form.put_option(form.choice(
            {"csv-style", say("Tables"), Need::optional, {}, say("Plain CSV")},
            {{"excel", say("For Excel")}, {"excel-es", say("For Excel, with decimal commas")}}));
    }
    if (takes(kind, "--geojson") && form.flag({"geojson", say("Write a map for a GIS")})) {
        form.put_output("--geojson", ".geojson");
    }
}

std::string command_of(const StudyKind& kind, const studies::Arguments& arguments) {
    std::string command = fmt::format("caudal {}", kind.name);
    for (const studies::Parameter& parameter : kind.parameters) {
        const auto value = arguments.find(parameter.name);
        if (value && parameter.name.starts_with("--")) {
            command += ' ' + std::string{parameter.name};
        }
        if (value && !parameter.value.empty()) {
            const bool is_plain = std::ranges::all_of(*value, [](char c) {
                return is_letter(c) || is_digit(c) || c == '.' || c == '-' || c == '_';
            });
            command += ' ' + (is_plain ? *value : '"' + *value + '"');
        }
    }
    return printable(command);
}

/// The open model stands for one of the same name in another folder, or saved as a project.
/// Returns whether the study then runs on the open model.
bool take_own_study(Form& form, const FormRequest& request, const OwnStudy& own) {
    const Language& say = request.language;
    const SavedStudy saved{own.bytes};
    form.text = saved.text;
    std::erase_if(form.groups,
                  [](const FieldGroup& each) { return each.role < FieldGroup::Role::options; });
    if (!request.model || !saved.is_toml) {
        return false;
    }
    const std::string& open = request.model->file;
    if (saved.model == open) {
        return true;
    }
    if (inp::is_model_name(saved.model) &&
        equal_ignoring_case(stem_of(saved.model), stem_of(open))) {
        form.text = saved.with_model(open);
        form.is_text_new = true;
        form.notice = say("The open model, {}, takes the place of {}.", open, saved.model);
        return true;
    }
    form.text_for_open_model = saved.with_model(open);
    form.notice = saved.model_line == 0
                      ? say("This study names no model, so it does not use the open one.")
                      : say("This study names {}, and not the open model, {}.", saved.model, open);
    return false;
}

}  // namespace

std::vector<const Field*> Form::fields() const {
    std::vector<const Field*> all;
    const auto add = [&all](const std::vector<Field>& some) {
        for (const Field& field : some) {
            all.push_back(&field);
        }
    };
    for (const FieldGroup& group : groups) {
        add(group.fields);
        for (const FieldGroup::Row& row : group.rows) {
            add(row.fields);
        }
    }
    return all;
}

const Field* Form::field_of(const Diagnostic& diagnostic) const {
    if (diagnostic.source && diagnostic.source->file == file) {
        for (const Field* field : fields()) {
            if (std::ranges::count(field->lines, diagnostic.source->number) > 0) {
                return field;
            }
        }
    }
    return nullptr;
}

StudyWords words_of(const StudyKind& kind, const Language& say) {
    return form_for(kind, say).words;
}

Form fill_form(const StudyKind& kind, const FormRequest& request) {
    const Language& say = request.language;
    Interview interview{request};
    form_for(kind, say).ask(interview);
    ask_of_every_study(interview, kind);
    Form form = interview.finish(1);

    const bool has_file = takes(kind, "STUDY");
    const OwnStudy* own = has_file && request.own_study ? &*request.own_study : nullptr;
    bool uses_model = interview.needs_open_model();
    std::string stem = kind.name;
    if (own != nullptr) {
        uses_model = take_own_study(form, request, *own);
        stem = stem_of(own->file);
    } else if (uses_model && request.model) {
        stem = stem_of(request.model->file) + '-' + kind.name;
    }
    auto& values = form.arguments.values;
    if (has_file) {
        values["STUDY"] = form.file = own != nullptr ? own->file : stem + ".toml";
    } else if (request.model) {
        values["MODEL"] = request.model->file;
        if (!request.model->encoding.empty()) {
            values["--encoding"] = request.model->encoding;
        }
    }
    for (const auto& [option, ending] : interview.outputs()) {
        values[option] = stem + ending;
    }
    form.command = command_of(kind, form.arguments);
    values["--lang"] = say.code();
    if (own == nullptr) {
        form.text = has_file ? "# " + form.command + '\n' + form.text : "";
        form.is_text_new = has_file;
    }

    form.is_complete =
        std::ranges::all_of(form.fields(), [](const Field* field) { return field->fault.empty(); });
    if (uses_model && (!request.model || request.model->network == nullptr)) {
        form.is_complete = false;
        form.notice = request.model ? say("The model has errors. Mend them first.")
                                    : say("This study needs a model. Open one first.");
    }
    return form;
}

}  // namespace caudal::forms
