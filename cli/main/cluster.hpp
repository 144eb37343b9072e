#pragma once

namespace halpern::cli {

/// Under mpirun, makes the ranks share every campaign, comparison and set of replicas; otherwise does nothing. Throws
/// InputError under mpirun if this build has no MPI, since each rank would then do all the work.
void join_cluster();

/// For a normal end. A rank that fails skips it, and mpirun then ends the others instead of leaving them waiting.
void leave_cluster();

}  // namespace halpern::cli
