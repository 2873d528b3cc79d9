#pragma once

/// EPANET's rounded constants, in SI. They are used in place of the true values because the
/// difference shows: a true g alone moves a 100 m loss by 0.08 m.
namespace caudal::epanet {

inline constexpr double foot = 0.3048;                    // m
inline constexpr double cubic_foot = foot * foot * foot;  // m3
inline constexpr double cfs = cubic_foot;                 // m3/s
inline constexpr double horsepower = 745.7;               // W

inline constexpr double gravity = 32.2 * foot;  // m/s2
/// N/m3, from 1 hp = 8.814 ft x cfs.
inline constexpr double water_weight = horsepower / (8.814 * foot * cfs);
inline constexpr double water_viscosity = 1.1e-5 * foot * foot;       // m2/s, at 20 C
inline constexpr double chlorine_diffusivity = 1.3e-8 * foot * foot;  // m2/s, at 20 C

inline constexpr double psi_per_foot = 0.4333;
inline constexpr double kpa_per_psi = 6.895;
inline constexpr double bar_per_psi = 0.068948;

inline constexpr double gpm_per_cfs = 448.831;
inline constexpr double mgd_per_cfs = 0.64632;
inline constexpr double imgd_per_cfs = 0.5382;
inline constexpr double afd_per_cfs = 1.9837;
inline constexpr double lps_per_cfs = 28.317;
inline constexpr double lpm_per_cfs = 1699.0;
inline constexpr double mld_per_cfs = 2.4466;
inline constexpr double cmh_per_cfs = 101.94;
inline constexpr double cmd_per_cfs = 2446.6;
inline constexpr double cms_per_cfs = 0.028317;

/// 8 / (g pi^2) in s2/m: a minor loss is this times K Q^2 / D^4.
inline constexpr double minor_loss_factor = 0.02517 / foot;
/// h = 4.727 L Q^1.852 / (C^1.852 D^4.871), in feet and cfs.
inline constexpr double hazen_williams_factor = 4.727;
/// V = (1.49 / n) R^(2/3) S^(1/2), in feet, with 4/3 rounded to 1.333 once squared.
inline constexpr double manning_factor = 1.49;
inline constexpr double manning_radius_exponent = 1.333;

/// Head and flow small enough to count as none.
inline constexpr double tiny_head = 1e-6 * foot;
inline constexpr double tiny_flow = 1e-6 * cfs;

/// Bounds on dh/dQ, in s/m2. A closed link has the upper one and a lossless valve the lower, which
/// keeps every junction in the equations whatever the statuses.
inline constexpr double closed_gradient = 1e8 * foot / cfs;
inline constexpr double lossless_gradient = 1e-6 * foot / cfs;
/// The conductance, in m2/s, with which a regulating valve holds a head.
inline constexpr double rigid_conductance = 1e8 * cfs / foot;

}  // namespace caudal::epanet
