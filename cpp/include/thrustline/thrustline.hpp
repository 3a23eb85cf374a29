// The whole C++ interface.
#pragma once

#include "thrustline/analysis.hpp"
#include "thrustline/buckling.hpp"
#include "thrustline/element.hpp"
#include "thrustline/errors.hpp"
#include "thrustline/search.hpp"
#include "thrustline/sensitivity.hpp"
