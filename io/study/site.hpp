#pragma once

#include "engine/model/site.hpp"
#include "io/study/study.hpp"

namespace caudal::study {

/// [site], with `Site::of` for what it leaves out. A given atmosphere outranks an altitude.
Site read_site(Study& study);

/// `start`, as a time since the model's run began. "6 pm" is the first such time on its clock.
Seconds read_start(Study& study);

}  // namespace caudal::study
