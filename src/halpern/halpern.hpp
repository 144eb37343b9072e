#pragma once

// The whole library. Names in halpern::detail are internal and may change.

#include "halpern/certificates/certify_schedule.hpp"
#include "halpern/certificates/checker.hpp"
#include "halpern/error.hpp"
#include "halpern/measures/measures.hpp"
#include "halpern/methods/anchored.hpp"
#include "halpern/methods/single_call.hpp"
#include "halpern/methods/storm.hpp"
#include "halpern/problems/affine.hpp"
#include "halpern/problems/custom.hpp"
#include "halpern/problems/matrix_game.hpp"
#include "halpern/problems/robust_least_squares.hpp"
#include "halpern/programs/program.hpp"
#include "halpern/prox/prox.hpp"
#include "halpern/solve/make_run.hpp"
#include "halpern/solve/paper_schedule.hpp"
#include "halpern/solve/plan.hpp"
#include "halpern/solve/solve.hpp"
#include "halpern/version.hpp"
