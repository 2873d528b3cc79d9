#pragma once

#include "engine/surge/summary.hpp"

namespace caudal::surge {

/// The most by which a wave speed is changed to fit the grid.
inline constexpr double max_speed_change = 0.15;

/// The grid points that a run updates in a few seconds. A longer run is not made unasked.
inline constexpr double moderate_work = 2e9;

/// How a pipe goes on a grid in which a wave crosses one reach in one step.
struct PipeFit {
    Treatment treatment = Treatment::lumped;
    Index reaches = 0;
    double wave_speed = 0.0;  ///< With the lumped storage counted in.
    double impedance = 0.0;   ///< B = a / (g A) of the reaches, in s/m2.
    double storage = 0.0;     ///< m3 for each metre of head, lumped at each end.
};

/// Every treatment keeps the pipe's inertia, and none interpolates.
PipeFit fit_pipe(const Pipe& pipe, double wave_speed, double time_step);

/// A step that resolves the events and all but 2% of the network's length, as far as the work stays
/// moderate, and that changes the wave speeds least. The pipes at a check valve that can slam carry
/// waves, however short they are.
double automatic_time_step(const Network& network, const SurgeOptions& options);

/// Of the threads that the options allow, as many as can share the steps of one run.
int useful_threads(const Network& network, const SurgeOptions& options, double time_step);

/// The bytes that a run needs.
double memory_needed(const Network& network, const SurgeOptions& options, double time_step);

/// Throws `Refusal` if a run cannot be held or counted, and names a step at which it could.
void require_room(const Network& network, const SurgeOptions& options, double time_step);

}  // namespace caudal::surge
