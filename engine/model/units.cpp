#include "engine/model/units.hpp"

#include <array>
#include <cmath>

#include "engine/model/constants.hpp"

namespace caudal {
namespace {

using namespace epanet;

constexpr std::array<Unit, 11> flow_units{{
    {cfs, "cfs"},
    {cfs / gpm_per_cfs, "gpm"},
    {cfs / mgd_per_cfs, "mgd"},
    {cfs / imgd_per_cfs, "Imgd"},
    {cfs / afd_per_cfs, "a-f/d"},
    {cfs / lps_per_cfs, "L/s"},
    {cfs / lpm_per_cfs, "Lpm"},
    {cfs / mld_per_cfs, "ML/d"},
    {cfs / cmh_per_cfs, "m3/h"},
    {cfs / cmd_per_cfs, "m3/d"},
    {cfs / cms_per_cfs, "m3/s"},
}};

Unit unit_of(PressureUnit unit, double specific_gravity) {
    const double psi = foot / (psi_per_foot * specific_gravity);
    switch (unit) {
    case PressureUnit::psi: return {psi, "psi"};
    case PressureUnit::kpa: return {psi / kpa_per_psi, "kPa"};
    case PressureUnit::bar: return {psi / bar_per_psi, "bar"};
    case PressureUnit::feet: return {foot, "ft"};
    case PressureUnit::metres: break;
    }
    return {1.0, "m"};
}

}  // namespace

Units::Units(FlowUnit flow_unit, PressureUnit pressure_unit, double specific_gravity)
    : metric{is_metric(flow_unit)},
      flow{flow_units.at(static_cast<std::size_t>(flow_unit))},
      pressure{unit_of(pressure_unit, specific_gravity)},
      length{metric ? Unit{1.0, "m"} : Unit{foot, "ft"}},
      diameter{metric ? Unit{1e-3, "mm"} : Unit{foot / 12.0, "in"}},
      wall_roughness{metric ? Unit{1e-3, "mm"} : Unit{1e-3 * foot, "mft"}},
      velocity{metric ? Unit{1.0, "m/s"} : Unit{foot, "fps"}},
      volume{metric ? Unit{1.0, "m3"} : Unit{cubic_foot, "ft3"}},
      power{metric ? Unit{1e3, "kW"} : Unit{horsepower, "hp"}},
      leak_area{1e-6 / (100.0 * length.size), "mm2"},
      emitter_pressure_{
          unit_of(metric ? PressureUnit::metres : PressureUnit::psi, specific_gravity)} {}

Unit Units::emitter_coefficient(double exponent) const {
    return {flow.size / std::pow(emitter_pressure_.size, exponent), ""};
}

}  // namespace caudal
