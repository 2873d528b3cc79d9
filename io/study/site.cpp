#include "io/study/site.hpp"

namespace caudal::study {

Site read_site(Study& study) {
    const Entry table = study.root()["site"];
    Site site = Site::of(study.network());
    if (const auto altitude = table["altitude"].quantity(Dimension::length, {-500.0, 6000.0})) {
        site.atmosphere = standard_atmosphere(*altitude);
    }
    site.atmosphere =
        table["atmosphere"].quantity(Dimension::stress, {4e4, 1.2e5}).value_or(site.atmosphere);
    site.temperature = table["temperature"]
                           .quantity(Dimension::temperature, {0.0, 70.0})
                           .value_or(site.temperature);
    return site;
}

}  // namespace caudal::study
