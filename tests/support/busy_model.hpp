#pragma once

#include <string_view>

namespace caudal {

/// A small model with something of every kind that a run must remember: a pump on controls and a
/// rule, two kinds of tank, a valve, an emitter, a warning, and a chemical that reacts.
/// tests/data/checkpoints holds checkpoints of it, so it must not change.
inline constexpr std::string_view busy_model = R"([RESERVOIRS]
R 10
[TANKS]
T 40 2 0 6 12
U 38 3 0 7 9
[JUNCTIONS]
A 5 0
B 10 12 daily
C 12 8 daily
D 0 5
E 60 0.1
[PIPES]
a A B 800 250 110
b B C 1500 150 100
c B T 400 200 120
d C U 900 100 100
e C E 300 80 100
[PUMPS]
P R A HEAD lift
[VALVES]
V C D 100 PRV 20
[EMITTERS]
D 0.2
[CURVES]
lift 45 38
[PATTERNS]
daily 0.5 0.4 0.8 1.6 1.3 1.0 1.5 0.9
[CONTROLS]
LINK P CLOSED IF NODE T ABOVE 5
LINK P OPEN IF NODE T BELOW 1.5
[RULES]
RULE night
IF SYSTEM CLOCKTIME >= 9 PM
THEN VALVE V SETTING IS 15
ELSE VALVE V SETTING IS 20
[QUALITY]
R 1
[SOURCES]
C MASS 100 daily
[REACTIONS]
GLOBAL BULK -0.5
GLOBAL WALL -0.1
[MIXING]
T 2COMP 0.4
U FIFO
[TIMES]
DURATION 48:00
PATTERN TIMESTEP 3:00
[REPORT]
STATUS YES
PAGE 40
NODES B T
[OPTIONS]
UNITS LPS
QUALITY Chlorine mg/L
)";

}  // namespace caudal
