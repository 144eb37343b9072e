#pragma once

#include "cli/command.hpp"
#include "halpern/solve/options.hpp"

/// Groups of options that several commands share, each with its reader.
namespace halpern::cli {

/// --a, --c, --H, --power. The reader takes --schedule too, if the command has it.
Options parameter_options();
ScheduleOptions schedule_options(const Arguments& arguments);

/// --L, --B, --sigma, --Lambda, --D.
Options constant_options();
StatedConstants stated_constants(const Arguments& arguments);

/// --oracle, --noise, --seed.
Options oracle_options();

/// Those three for a command that always samples: the oracle is uniform unless given.
SolveOptions sampling_options(const Arguments& arguments);

Option seed_option();
Option threads_option();

/// --replicas.
std::optional<Index> replicas_option(const Arguments& arguments);

/// --steps.
std::optional<Steps> steps_option(const Arguments& arguments);

/// Whichever of the above, --method, --tol, --time-limit and --kernel the user gave.
SolveOptions solve_options(const Arguments& arguments);

}  // namespace halpern::cli
