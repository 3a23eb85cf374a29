// Marks what the shared library exports. Everything else in it is hidden.
#pragma once

#define THRUSTLINE_EXPORT __attribute__((visibility("default")))
