#pragma once

// Moved: include this instead.
#include "engine/run/run.hpp"
